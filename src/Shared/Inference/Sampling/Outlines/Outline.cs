using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Outlines;

/// <summary>Mass on one line of an outline that a set of samples does not reach.</summary>
/// <param name="From">The parameter's value at which that part begins.</param>
internal sealed record MissedTail(double Share, Line Line, double From);

/// <summary>A peak's lines, both ways along every parameter. They show the tails that a sampler started at the peak would miss.</summary>
/// <param name="Shift">The lines follow the approximate model: a station's point plus this is a point of that model.</param>
internal sealed record Outline(IReadOnlyList<Line> Lines, double[] Shift)
{
    /// <summary>In σ. Samplers that start at a peak cover this much of it, where a Gaussian has all but 0.02% of its mass.</summary>
    private const double CoreSigmas = 3.5;

    /// <summary>A share of the posterior beyond the core that no sampler may be assumed to find.</summary>
    private const double LongTailShare = 0.003;

    /// <summary>A prior that raises the posterior this much above its best fit has moved the mass away from the core.</summary>
    private const double MaxRise = 1;

    /// <summary>Laplace's approximation is taken to give the share of a tail within this factor.</summary>
    private const double ShareUncertainty = 3;

    /// <summary>In σ: how far along a line a later correction moves the cliff that a prior's edge makes in the posterior.</summary>
    private const double PlaceUncertainty = 0.25;

    /// <summary>In σ. A batch on the posterior's members says nothing of the model error further out than this.</summary>
    private const double OutpostSigmas = 5;

    /// <summary>A model error of 1σ raises the log of a tail by this much, if it levels off 4σ down.</summary>
    private const double OutpostGain = 4;

    /// <summary>A tail is level where its log falls by less than this for each σ. A Gaussian falls by 5 at the first outpost.</summary>
    private const double LevelSlope = 0.5;

    private const int MaxOutposts = 4;

    /// <summary>Enough where the shift of a time or a phase depends on the other parameters, whose own shifts barely vary.</summary>
    private const int UntwinSteps = 2;

    /// <summary>A width within this factor of the prior's is the prior's, and one that is this much smaller is not.</summary>
    private const double BlindRatio = 3;

    public Station Top => Lines[0].Stations[0];

    /// <summary>Every station once, the peak first.</summary>
    public IEnumerable<Station> Stations => Lines.SelectMany(line => line.Stations.Skip(1)).Prepend(Top);

    /// <summary>Whether some of the mass lies where only a sampler that knows the outline can be relied on to go.</summary>
    public bool IsWide => Lines.Any(line => ShareBeyond(line, CoreSigmas) > LongTailShare || line.Stations.Any(at => at.Height > MaxRise));

    /// <summary>The log of the peak's mass over that of a Gaussian with its frame: raised by the longest tail, lowered by a cut.</summary>
    public double LogExcessMass
    {
        get
        {
            double[] logs = [.. Lines.Select(line => Math.Log(Mass(line.Parameter)))];
            return Math.Max(0, logs.Max()) + Math.Min(0, logs.Min());
        }
    }

    /// <summary>Stations on level tails that could matter. Only an accurate call there shows the model error on such a tail.</summary>
    public IEnumerable<Station> Outposts => Lines
        .OrderByDescending(line => ShareBeyond(line, OutpostSigmas))
        .SelectMany(OutpostsOn)
        .Take(MaxOutposts);

    /// <summary>Whether some call lies at least half way out to each outpost, along its line's parameter.</summary>
    public bool HasOutpostsReachedBy(IReadOnlyList<double[]> calls)
    {
        var outposts = Outposts.ToList();
        return Lines.All(line =>
        {
            double Out(double[] point) => line.Way * (point[line.Parameter] - Top.Point[line.Parameter]);
            return OutpostsOn(line).Intersect(outposts).All(outpost => calls.Any(call => 2 * Out(call) >= Out(outpost.Point)));
        });
    }

    public static Outline From(NamedArrays arrays) => new([.. arrays.Parts("lines").Select(Line.From)], arrays.Row("shift"));

    public NamedArrays ToArrays() => new NamedArrays().Add("shift", Shift).AddParts("lines", Lines.Select(line => line.ToArrays()));

    /// <summary>A station in a corrected model's parameters: the point inside the prior whose twin it is.</summary>
    public Station Placed(Station station, CorrectedModel model)
    {
        var point = station.Point;
        for (var step = 0; step < UntwinSteps; step++)
        {
            point = model.Space.Parameters.Prior.Clamp(point + station.Point + Shift - model.Correction.Twin(point));
        }

        return station with { Point = point, Frame = new(model.Correction.TwinSlope(point).Solve(station.Frame.Axes)) };
    }

    /// <summary>The outline as far as its stations pass a test.</summary>
    public Outline While(Func<Station, bool> keep) =>
        new([.. Lines.Select(line => line with { Stations = [Top, .. line.Stations.Skip(1).TakeWhile(keep)] })], Shift);

    /// <summary>
    /// Whether a corrected peak fixes a parameter that the approximate model all but ignores. The correction alone then shapes
    /// the posterior along it, and may give it further peaks.
    /// </summary>
    public bool IsBlindTo(Frame corrected, ParameterSpace parameters) => Top.Frame.Sigmas.Index().Any(sigma =>
        BlindRatio * sigma.Item > parameters.PriorSigmas[sigma.Index] && sigma.Item > BlindRatio * corrected.Sigmas[sigma.Index]);

    /// <summary>The largest share of the posterior that the lines show and the samples lack.</summary>
    /// <remarks>
    /// The samples are taken by their twins. The corrected peak may be narrower than the outline's, or have moved since it was drawn,
    /// so the core of a line is sought as many of the corrected peak's σ from its centre. What that moves out of the prior is not missed.
    /// </remarks>
    public MissedTail Missed(IReadOnlyList<double[]> samples, Posterior posterior)
    {
        var (correction, peak, prior) = (posterior.Model.Correction, posterior.Peak, posterior.Parameters.Prior);
        var columns = samples.Select(sample => correction.Twin(sample) - Shift).ToArray().Columns();
        var centre = correction.Twin(peak.Centre) - Shift;
        var sigmas = IsBlindTo(peak.Frame, posterior.Parameters)
            ? Top.Frame.Sigmas
            : (correction.TwinSlope(peak.Centre) * peak.Frame.Axes).RowNorms(2).ToArray();
        MissedTail Beyond(Line line, double distance)
        {
            var j = line.Parameter;
            var (isCore, sigma) = (distance < OutpostSigmas, Math.Min(sigmas[j], Top.Frame.Sigmas[j]));
            var from = (isCore ? centre[j] : Top.Point[j]) + line.Way * distance * sigma;
            var room = Math.Abs((line.Way > 0 ? prior.High[j] : prior.Low[j]) - peak.Centre[j]) / sigma;
            var shown = ShareBeyond(line, distance) - (isCore && room < OutpostSigmas ? ShareBeyond(line, room) : 0);
            var sampled = columns[j].Count(value => line.Way * (value - from) > -PlaceUncertainty * sigma) / (double)samples.Count;
            return new(Math.Max(0, shown - ShareUncertainty * sampled), line, from);
        }

        return Lines.SelectMany(line => line.Stations.Select(station => Beyond(line, line.Sigmas(station)))).MaxBy(tail => tail.Share)!;
    }

    private IEnumerable<Station> OutpostsOn(Line line)
    {
        var level = line.Stations.Zip(line.Stations.Skip(1))
            .Where(pair => line.Sigmas(pair.Second) > OutpostSigmas
                && Math.Exp(OutpostGain) * ShareBeyond(line, line.Sigmas(pair.First)) > LongTailShare
                && line.LogMarginal(pair.First) - line.LogMarginal(pair.Second)
                    < LevelSlope * (line.Sigmas(pair.Second) - line.Sigmas(pair.First)))
            .Select(pair => pair.Second)
            .ToList();
        return level.TakeLast(1).Union(level.Take(1));
    }

    private double ShareBeyond(Line line, double sigmas) => line.MassBeyond(sigmas) / Mass(line.Parameter);

    /// <summary>A peak in a corner of the prior may have no room for a line, and still has some mass.</summary>
    private double Mass(int parameter) => Math.Max(0.1, Lines.Where(line => line.Parameter == parameter).Sum(line => line.MassBeyond(0)));
}
