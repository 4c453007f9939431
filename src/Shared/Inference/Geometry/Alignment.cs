using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Geometry;

/// <summary>Brings the approximate model into phase with a noise-free target, from where a plain fit would stop on a side lobe.</summary>
/// <param name="leash">The move of each parameter from the start that costs 1.</param>
internal sealed class Alignment(WaveformSpace space, double[] target, double[] start, double[] leash)
{
    /// <summary>Two waveforms are in phase if they differ by less than this share of their power: about 0.3 rad.</summary>
    public const double InPhaseShare = 0.1;

    /// <summary>Enough that the phase of tens of lost cycles changes by less than π from one stretch to the next.</summary>
    private const int StretchCount = 64;

    /// <summary>A stretch within about half a radian of the target still pulls a fit the right way.</summary>
    private const double UsableStretchShare = 0.3;

    /// <summary>A window that stops growing is widened by this many stretches at each end.</summary>
    private const int Widening = 2;

    /// <summary>The phase fit only has to reach the main lobe: 0.03 rad.</summary>
    private const double LagToleranceShare = 1e-3;

    private const int MaxLagSteps = 20;

    /// <summary>The best of the start and what each method makes of it.</summary>
    /// <param name="nearby">A frame from a point nearby.</param>
    public double[] Find(Frame nearby)
    {
        var frame = new Lazy<Frame>(() => FisherFrame.Find(space.Approximate, start, nearby).Frame);
        var best = start;
        var leastMiss = Miss(start);
        foreach (var method in new Func<Frame, double[]>[] { ByLag, ByWindow })
        {
            if (leastMiss <= InPhaseShare * target.NormSquared)
            {
                break;
            }

            var point = method(frame.Value);
            var miss = Miss(point);
            if (miss < leastMiss)
            {
                best = point;
                leastMiss = miss;
            }
        }

        return best;
    }

    /// <summary>
    /// Fits the unwrapped phase difference across frequency to zero. For one dominant harmonic that is offset in time and phase.
    /// </summary>
    internal double[] ByLag(Frame frame)
    {
        var ordered = space.InFrequency(target);
        var bands = Stretches.OfEqualPower(ordered, StretchCount);
        double[] weights = [.. bands.Select(band => Math.Sqrt(Stretches.Power(ordered, band)))];
        double[] Lags(double[] point)
        {
            var waveform = space.Approximate.At(point);
            var inFrequency = space.InFrequency(waveform);
            space.Approximate.Spares.Return(waveform);
            return weights * Unwrap([.. bands.Select(band => Stretches.Overlap(ordered, inFrequency, band).Phase)]);
        }

        var fit = Leashed(Lags, new double[bands.Length], frame) with
        {
            Tolerance = LagToleranceShare * target.NormSquared,
            MaxSteps = MaxLagSteps,
        };
        return fit.From(start).Point;
    }

    /// <summary>Fits the longest run of time that is in phase, again and again. For many harmonics that drift apart.</summary>
    internal double[] ByWindow(Frame frame)
    {
        double[] WaveformInTime(double[] at) => space.InFineTime(space.Approximate.At(at));

        var ordered = space.InFineTime(target);
        var stretches = Stretches.OfEqualPower(ordered, StretchCount);
        var point = start;
        var window = new Run(0, 0);
        for (var round = 0; round < StretchCount && window.Count < stretches.Length; round++)
        {
            var miss = ordered - WaveformInTime(point);
            var inPhase = Run.Longest(
                [.. stretches.Select(part => Stretches.Power(miss, part) < UsableStretchShare * Stretches.Power(ordered, part))]);
            if (inPhase.Count == 0 || inPhase.Count == stretches.Length)
            {
                break;
            }

            window = inPhase.Count > window.Count ? inPhase : window.Widened(stretches.Length);
            var samples = stretches[window.First].Start..stretches[window.Last].End;
            var oneStep = Leashed(at => WaveformInTime(at)[samples], ordered[samples], frame) with { MaxSteps = 1 };
            point = oneStep.From(point).Point;
        }

        return point;
    }

    private static double[] Unwrap(double[] phases)
    {
        for (var i = 1; i < phases.Length; i++)
        {
            phases[i] = phases[i - 1] + Math.IEEERemainder(phases[i] - phases[i - 1], 2 * Math.PI);
        }

        return phases;
    }

    private double Miss(double[] point) => space.Approximate.At(point).SquaredDistanceTo(target);

    private GaussNewton Leashed(Func<double[], double[]> view, double[] aim, Frame frame) =>
        new(space.Approximate.With(aim.Length, view), aim, frame, space.Parameters.Valid) { Pulls = point => (point - start) / leash };

    /// <summary>Consecutive stretches.</summary>
    private readonly record struct Run(int First, int Count)
    {
        public int Last => First + Count - 1;

        public static Run Longest(bool[] flags) =>
            Tabulate(flags.Length, first => new Run(first, flags.Skip(first).TakeWhile(flag => flag).Count())).MaxBy(run => run.Count);

        public Run Widened(int stretches)
        {
            var first = Math.Max(First - Widening, 0);
            return new(first, Math.Min(First + Count + Widening, stretches) - first);
        }
    }
}
