using MathNet.Numerics.Statistics;

namespace Wavemend.Waveforms.Noise.Estimation;

/// <summary>How the noise in each octave rises and falls about its mean. An octave in which chance explains that is steady.</summary>
internal sealed class SlowChange
{
    private const int MostBlocks = 48;
    private const int FewestSegments = 24;
    private const int FewestBins = 8;

    /// <summary>In σ of χ² over the blocks of time.</summary>
    private const double Significance = 5;

    private readonly double[] octaveBins;

    /// <summary>For each octave, ln(S/S̄) in each block; null if it is steady.</summary>
    private readonly Smoothed[]?[] octaves;

    /// <param name="mean">S̄, for each bin of the segments.</param>
    /// <param name="bins">Those that the band holds, less any that are not to be used.</param>
    public SlowChange(Periodograms segments, double[] mean, IReadOnlyList<int> bins)
    {
        var count = Math.Clamp(segments.Starts.Count / FewestSegments, 1, MostBlocks);
        Range[] blocks =
            [.. Enumerable.Range(0, count).Select(j => (j * segments.Starts.Count / count)..((j + 1) * segments.Starts.Count / count))];
        BlockStarts = Array.ConvertAll(blocks, block => segments.Starts.Take(block).Average());
        var groups = Octaves(bins);
        octaveBins = [.. groups.Select(group => Math.Log(group.Average() + Periodograms.FirstBin))];
        octaves = [.. groups.Select(group => Follow(
            Array.ConvertAll(blocks, block => Array.ConvertAll(segments.Densities[block], row => group.Average(k => row[k] / mean[k]))),
            group.Count))];
    }

    /// <summary>The mean first sample of each block's segments.</summary>
    public double[] BlockStarts { get; }

    public bool IsSteady => Array.TrueForAll(octaves, octave => octave is null);

    /// <summary>ln(S/S̄) in a block, at a bin that need not be whole, and its variance.</summary>
    public (double Value, double Variance) At(int block, double bin)
    {
        if (IsSteady)
        {
            return (0, 0);
        }

        var (octave, share) = NoiseSurface.Place(octaveBins, Math.Log(bin));
        var below = octaves[octave]?[block] ?? default;
        var above = share > 0 ? octaves[octave + 1]?[block] ?? default : below;
        return ((1 - share) * below.Value + share * above.Value, (1 - share) * below.Variance + share * above.Variance);
    }

    private static List<List<int>> Octaves(IReadOnlyList<int> bins)
    {
        List<List<int>> groups = [];
        foreach (var bin in bins)
        {
            var isFull = groups.Count == 0 || (groups[^1].Count >= FewestBins && bins[^1] - bin >= FewestBins
                && bin + Periodograms.FirstBin >= Math.Sqrt(2) * (groups[^1][0] + Periodograms.FirstBin));
            if (isFull)
            {
                groups.Add([]);
            }

            groups[^1].Add(bin);
        }

        return groups;
    }

    /// <summary>A block's level is the median over its segments, which a glitch or a merger hardly moves.</summary>
    private static Smoothed[]? Follow(double[][] blocks, int bins)
    {
        var shape = (bins + Periodograms.BinsPerValue - 1) / Periodograms.BinsPerValue;
        var medianOverMean = Math.Pow(1 - 1 / (9 * shape), 3);
        var variances = Array.ConvertAll(blocks, block => Math.PI / 2 * Periodograms.SegmentsPerValue / (shape * block.Length));
        var logs = Array.ConvertAll(blocks, block => Math.Log(Math.Max(block.Median() / medianOverMean, double.Epsilon)));
        var centre = logs.Average();
        var excess = logs.Zip(variances, (log, variance) => Math.Pow(log - centre, 2) / variance).Sum() - (logs.Length - 1);
        if (logs.Length < 2 || excess < Significance * Math.Sqrt(2 * logs.Length))
        {
            return null;
        }

        var smoother = new AdaptiveMean(logs, variances, _ => 1);
        int[] reaches = [0, 1, 2, 4, 8];
        return [.. logs.Select((_, j) =>
            smoother.Over(reaches.Select(reach => (Math.Max(0, j - reach), Math.Min(logs.Length, j + reach + 1)))))];
    }
}
