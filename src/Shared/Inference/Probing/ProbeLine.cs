using System.Numerics.Tensors;
using Wavemend.Inference.Jobs;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Probing;

/// <summary>Even steps from a job's estimate that move every parameter, so short that a smooth model looks like a cubic.</summary>
/// <param name="Inert">The parameters whose step does not change the waveform at all.</param>
internal sealed record ProbeLine(double[] Start, double[] Step, IReadOnlyList<string> Inert)
{
    /// <summary>A step changes the waveform by at most this norm, so that a few of them cross a part of the posterior.</summary>
    private const double StepNorm = 0.5;

    /// <summary>The longest step, as a share of the prior. A hardly constrained parameter stays nearly linear over it.</summary>
    private const double LongestShare = 1e-3;

    /// <summary>The shortest step, as a share of the value. A noisy model never gets below the norm, but must still be probed.</summary>
    private const double ShortestShare = 1e-13;

    /// <summary>Each try shortens the step by up to the signal-to-noise ratio, so these cover any prior.</summary>
    private const int Tries = 12;

    /// <param name="waveform">The whitened approximate model, which is cheap enough to search with.</param>
    public static ProbeLine Find(IReadOnlyList<FreeParameter> parameters, double[] start, Func<double[], double[]> waveform)
    {
        var origin = waveform(start);
        var steps = parameters.Select((parameter, j) => FindStep(parameter, start[j], StepNorm / parameters.Count, step =>
        {
            double[] point = [.. start];
            point[j] += step;
            return TensorPrimitives.Distance<double>(waveform(point), origin);
        })).ToList();
        var inert = parameters.Where((_, j) => steps[j].Change == 0).Select(parameter => parameter.Name);
        return new(start, [.. steps.Select(found => found.Step)], [.. inert]);
    }

    public double[] Point(int steps) => [.. Start.Zip(Step, (start, step) => start + steps * step)];

    private static (double Step, double Change) FindStep(FreeParameter parameter, double value, double norm, Func<double, double> changeAt)
    {
        var (low, high) = (parameter.Prior.Low, parameter.Prior.High);
        var towardsRoom = high - value >= value - low ? 1 : -1;
        var length = LongestShare * (high - low);
        var shortest = Math.Min(length, ShortestShare * Math.Max(Math.Abs(value), length));
        for (var tries = 1; ; tries++)
        {
            // A step that the numbers can hold exactly, so that rounding does not look like noise.
            var step = value + towardsRoom * length - value;
            var isLast = tries == Tries || length <= shortest;
            double change;
            try
            {
                change = changeAt(step);
            }
            catch (WaveformException) when (!isLast)
            {
                change = 10 * norm; // past an edge that the valid range does not show: come back by a decade or so
            }

            if (change <= norm || isLast)
            {
                return (step, change);
            }

            length = Math.Max(shortest, length * norm / (2 * change));
        }
    }
}
