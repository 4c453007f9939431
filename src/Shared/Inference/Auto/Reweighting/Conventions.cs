using Wavemend.Inference.Geometry;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>The <i>offset</i> between two models' times and phases: a shift of those two parameters alone.</summary>
internal sealed class Conventions(WaveformSpace space, Placing placing)
{
    /// <summary>A prior spans whole turns of the waveform if it does so to this share of one.</summary>
    private const double TurnRounding = 0.1;

    /// <summary>The parameters that an offset moves.</summary>
    public int[] Indices { get; } = [.. new[] { placing.Phase?.Index, placing.Time?.Index }.OfType<int>()];

    /// <summary>The offset with which the approximate model best imitates a call. Of the phase's, the one nearest to a guess.</summary>
    public double[] Offset(WhitenedCall call, double[] guess)
    {
        if (placing.Phase is not { } phase || space.Approximate.TryAt(Moved(call.Point, guess)) is not { } waveform)
        {
            return guess;
        }

        // The overlap repeats when the delay grows by the data's duration.
        var reach = placing.Time is { } turning && space.Parameters.Parameters[turning.Index].Prior is var prior
            ? Math.Min(prior.High - prior.Low, Math.PI * space.Whitening.Layout.DurationSeconds / Math.Abs(turning.RatePerHz))
            : 0;
        var best = new Overlaps(space.Whitening.Layout, waveform, call.Waveform).Peaks(placing.Time, -reach, reach, power: 0)
            .MaxBy(peak => peak.Overlap.Magnitude);
        var offset = guess.With(phase.Index, guess[phase.Index] + best.Overlap.Phase / phase.Rate);
        return placing.Time is { } time ? offset.With(time.Index, offset[time.Index] + best.Step) : offset;
    }

    /// <summary>By how many radians a change of the offset turns the waveform through its phase.</summary>
    public double Turn(double[] change) => placing.Phase is { } phase ? Math.Abs(phase.Rate * change[phase.Index]) : 0;

    /// <summary>A point plus an offset. A phase that leaves a prior of whole turns comes back at its other end.</summary>
    public double[] Moved(double[] point, double[] offset)
    {
        point += offset;
        if (placing.Phase is not var (j, rate, _))
        {
            return point;
        }

        var prior = space.Parameters.Parameters[j].Prior;
        var width = prior.High - prior.Low;
        return SpansTurns(width, rate) ? point.With(j, point[j] - width * Math.Floor((point[j] - prior.Low) / width)) : point;
    }

    private static bool SpansTurns(double width, double rate) => Math.Abs(Math.IEEERemainder(width * rate / Math.Tau, 1)) < TurnRounding;
}
