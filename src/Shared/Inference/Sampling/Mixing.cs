using Wavemend.Numerics;

namespace Wavemend.Inference.Sampling;

/// <summary>Makes one set of equally weighted samples from those of several peaks.</summary>
internal static class Mixing
{
    /// <summary>Each peak's portion of a count. The count is lowered if a peak has too few samples for its portion.</summary>
    /// <param name="weights">They sum to 1.</param>
    public static T[][] Parts<T>(IReadOnlyList<T[]> samples, double[] weights, int count)
    {
        count = (int)samples.Zip(weights, (own, weight) => own.Length / weight).Where(double.IsFinite).Append(count).Min();
        var picks = new ImportanceWeights([.. weights.Select(weight => Math.Log(weight))]).Resample(count, offset: 0.5);
        return [.. samples.Select((own, peak) => own.Take(picks.Count(pick => pick == peak)).ToArray())];
    }

    /// <summary>In random order, so that any run of rows is a fair sample.</summary>
    public static T[] Shuffled<T>(T[][] parts, RandomStream random)
    {
        T[] all = [.. parts.SelectMany(part => part)];
        if (parts.Length > 1)
        {
            random.Shuffle<T>(all);
        }

        return all;
    }
}
