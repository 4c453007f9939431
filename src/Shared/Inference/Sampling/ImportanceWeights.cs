using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling;

/// <summary>The weights of independent proposals: the target's density over the proposal's.</summary>
internal sealed class ImportanceWeights
{
    public ImportanceWeights(IReadOnlyList<double> logWeights)
    {
        var largest = logWeights.Max();
        double[] relative = [.. logWeights.Select(log => Math.Exp(log - largest))];
        Shares = 1 / relative.Sum() * relative;
        LogMean = largest + Math.Log(relative.Average());
    }

    /// <summary>The weights, scaled to sum to 1. They are NaN if every weight is 0.</summary>
    public double[] Shares { get; }

    /// <summary>The log of the mean weight, which estimates the log of the target's integral.</summary>
    public double LogMean { get; }

    /// <summary>The log of the weights' sum.</summary>
    public double LogSum => LogMean + Math.Log(Shares.Length);

    /// <summary>The standard error of <see cref="LogMean"/>.</summary>
    public double LogMeanError => Math.Sqrt(Math.Max(Shares.NormSquared - 1.0 / Shares.Length, 0));

    public double EffectiveCount => 1 / Shares.NormSquared;

    /// <summary>The expected share of repeats among <paramref name="count"/> resampled points.</summary>
    public double RepeatShare(int count) => Shares.Sum(share => Math.Max(share - 1.0 / count, 0));

    /// <summary>Systematic resampling: a point is taken twice only if its share exceeds 1/count.</summary>
    /// <param name="offset">Uniform on [0, 1).</param>
    public int[] Resample(int count, double offset)
    {
        var (picks, last) = (new int[count], Array.FindLastIndex(Shares, share => share > 0));
        var (index, reached) = (0, Shares[0]);
        for (var pick = 0; pick < count; pick++)
        {
            while (reached <= (pick + offset) / count && index < last)
            {
                reached += Shares[++index];
            }

            picks[pick] = index;
        }

        return picks;
    }
}
