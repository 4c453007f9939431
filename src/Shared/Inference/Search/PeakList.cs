using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Search;

/// <summary>The distinct peaks of the approximate model that climbs have reached.</summary>
/// <remarks>Heights are given as the <i>excess</i> of a residual power over the best one, which is twice the fall in ln L.</remarks>
internal sealed class PeakList(WaveformSpace space, double[] data, IEnumerable<FoundPeak> known)
{
    /// <summary>In σ. A climb that comes this near to a known peak would end on it.</summary>
    public const double CoreSigmas = 1.5;

    /// <summary>A peak is <i>near</i> the best in height if its excess is under this, plus that of a model error of 5%.</summary>
    private const double NearExcess = 100, NearShare = 0.05;

    /// <summary>Models that differ by over half their waveform cannot be corrected, so a peak that much lower is not listed.</summary>
    private const double ListedShare = 0.5;

    /// <summary>A low climb has stalled when two steps in a row each gain less than this share of its excess.</summary>
    private const double StalledShare = 0.03;

    private const int MaxSteps = 30, ApproachSteps = 6;

    /// <summary>A peak is tested for a barrier towards this many of the nearest higher ones.</summary>
    private const int Neighbours = 3;

    /// <summary>A walk between two peaks takes at least this many steps, and has arrived within this many σ.</summary>
    private const int LeastStepsBetween = 4, ArrivalSigmas = 4;

    private const int MaxStepsBetween = 60;

    /// <summary>Shares of the way to a peak. They are in no simple ratio, so that evenly spaced lobes cannot pass for one slope.</summary>
    private static readonly double[] Waypoints = [0.15, 0.38, 0.71];

    private readonly List<FoundPeak> peaks = [.. known];
    private readonly CorrectedModel model = new(space, new NoCorrection());

    public IReadOnlyList<FoundPeak> Peaks => peaks;

    public FoundPeak? Best => peaks.MinBy(peak => peak.Residual);

    /// <summary>The best peak's signal-to-noise ratio.</summary>
    public double Snr => Best is null ? 0 : Math.Sqrt(Math.Max(0, data.NormSquared - Best.Residual));

    /// <summary>The peaks near the best in height. Each was climbed to its top; a lower one may be only where a climb stalled.</summary>
    public IEnumerable<FoundPeak> NearPeaks => peaks.Where(peak => IsNear(peak.Residual));

    private ParameterSpace Parameters => space.Parameters;

    public bool IsNear(double residual) => !(residual - Best?.Residual > NearExcess + Math.Pow(NearShare * Snr, 2));

    public bool IsOnAPeak(double[] point) => PeakAt(point) is not null;

    /// <summary>The data's component along a point's waveform, which ignores the amplitude.</summary>
    public double Match(double[] point) => space.Approximate.TryAt(point) is { } h ? data.Dot(h) / h.Norm : 0;

    /// <summary>Whether the match rises all the way from a point to the nearest listed peak. That costs far less than a climb.</summary>
    public bool IsOnASlope(double[] point)
    {
        if (peaks.MinBy(peak => peak.DistanceTo(point, Parameters)) is not { } nearest)
        {
            return false;
        }

        var start = nearest.NearestCopy(point, Parameters);
        var matches = Threads.Map([start, .. Waypoints.Select(share => start + share * (nearest.Centre - start))], Match);
        return matches.Zip(matches.Skip(1)).All(step => step.Second > step.First);
    }

    /// <summary>Climbs from a point, and lists the peak if it is new.</summary>
    /// <param name="nearby">A frame that may be like the one there.</param>
    /// <returns>The new peak, or null if there is none.</returns>
    public FoundPeak? Climb(double[] start, Frame? nearby)
    {
        var known = peaks.Count;
        return Reach(start, nearby) is { } peak && peaks.Count > known ? peak : null;
    }

    /// <summary>Whether a point at which a peak's line has begun to rise belongs to that peak. A new peak there is listed.</summary>
    public bool Belongs(Station rise, FoundPeak peak) =>
        ReferenceEquals(Reach(rise.Frame.Into(Parameters.Prior, rise.Point), rise.Frame), peak);

    /// <summary>Lists a peak unless it is a known one, a bump on the slope of a higher one, or hopeless.</summary>
    /// <returns>The listed peak that it is, or is a part of. Null if it is hopeless.</returns>
    public FoundPeak? Admit(FoundPeak peak)
    {
        if (peak.Residual - Best?.Residual > NearExcess + Math.Pow(ListedShare * Snr, 2))
        {
            return null;
        }

        var higher = peaks.Where(other => other.Residual < peak.Residual + Outlining.Barrier)
            .OrderBy(other => peak.DistanceTo(other.Centre, Parameters))
            .ToList();
        var top = new Lazy<Peak>(() => Peak.At(model, peak.Centre, peak.Frame));
        var whole = higher.Find(other => other.DistanceTo(peak.Centre, Parameters) < CoreSigmas)
            ?? higher.Take(IsNear(peak.Residual) ? Neighbours : 0).FirstOrDefault(other => Joins(peak, top.Value, other));
        if (whole is null)
        {
            peaks.Add(peak);
        }

        return whole ?? peak;
    }

    private FoundPeak? PeakAt(double[] point) => peaks.Find(peak => peak.DistanceTo(point, Parameters) < CoreSigmas);

    /// <summary>The listed peak to which a point leads.</summary>
    private FoundPeak? Reach(double[] start, Frame? nearby)
    {
        try
        {
            return PeakAt(start) ?? Ascend(start, nearby);
        }
        catch (Exception fault) when (fault is WaveformException or JobFailedException)
        {
            return null; // the model has no waveforms there, so no peak either
        }
    }

    /// <summary>A climb that stalls far below the best is left where it stalls.</summary>
    private FoundPeak? Ascend(double[] start, Frame? nearby)
    {
        var (frame, tangents) = FisherFrame.Find(space.Approximate, start, nearby);
        var oneStep = new GaussNewton(space.Approximate, data, frame, Parameters.Prior) { MaxSteps = 1 };
        var fit = oneStep.From(start, tangents);
        var stalls = 0;
        for (var step = 1; step < MaxSteps && stalls < 2 && !IsNear(fit.Cost); step++)
        {
            var next = oneStep.From(fit.Point);
            stalls = fit.Cost - next.Cost < StalledShare * (next.Cost - Best!.Residual) ? stalls + 1 : 0;
            fit = next;
        }

        // Most climbs end on a known peak. These steps show that at a fraction of the cost of finding the top with fresh frames.
        for (var step = 0; step < ApproachSteps && IsNear(fit.Cost) && !IsOnAPeak(fit.Point); step++)
        {
            (var last, fit) = (fit, oneStep.From(fit.Point));
            if (last.Cost - fit.Cost < 1)
            {
                break;
            }
        }

        return PeakAt(fit.Point)
            ?? Admit(IsNear(fit.Cost) ? FoundPeak.Of(Peak.Find(model, data, fit.Point, frame), data) : new(fit.Point, frame, fit.Cost));
    }

    /// <summary>Whether the valley from a peak leads to a higher one with no barrier between them.</summary>
    private bool Joins(FoundPeak lower, Peak top, FoundPeak higher)
    {
        var gap = lower.NearestCopy(higher.Centre, Parameters) - lower.Centre;
        var j = Enumerable.Range(0, gap.Length).MaxBy(k => Math.Abs(gap[k]) / lower.Frame.Sigmas[k]);
        var way = gap[j] > 0 ? 1 : -1;
        var walk = new LineWalk(space.Approximate, data, top, j, way);
        var at = new Station(lower.Centre, lower.Frame, 0);
        var highest = 0.0;
        for (var step = 0; step < MaxStepsBetween; step++)
        {
            var left = way * (lower.Centre[j] + gap[j] - at.Point[j]);
            if (left < higher.Frame.Sigmas[j] / 2)
            {
                return higher.DistanceTo(at.Point, Parameters) < ArrivalSigmas;
            }

            var longest = Math.Min(Math.Min(left, Math.Abs(gap[j]) / LeastStepsBetween), 2 * at.Frame.Sigmas[j]);
            if (walk.Next(longest) is not { } next || walk.Fall > highest + Outlining.Barrier)
            {
                return false;
            }

            at = next;
            highest = Math.Min(highest, walk.Fall);
        }

        return false;
    }
}
