using System.Numerics;
using MathNet.Numerics.Statistics;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Inference.Checks;

/// <summary>
/// Whether what the best fit leaves of the data is the noise that the likelihood assumes. A posterior's width depends on the noise
/// under the signal alone, so the residual is weighed by the signal's power, in tiles of time and frequency of many shapes.
/// </summary>
/// <remarks>Less noise than assumed throughout is allowed: that only widens a posterior, and injections often have none.</remarks>
internal sealed class NoiseLevelCheck
{
    /// <summary>In standard deviations of Gaussian noise.</summary>
    private const double Significance = 5;

    /// <summary>
    /// The same for the checks that weigh by the signal. Their limit adds a margin of its own, and with it right noise fails in under one
    /// job of a thousand.
    /// </summary>
    private const double WeighedSignificance = 3.5;

    /// <summary>Noise that is this much stronger than assumed, or this much shared, makes a posterior 5% too narrow.</summary>
    private const double TolerableExcess = 0.1;

    /// <summary>A tile of this many cells falls below this variance by chance in fewer than one of 1e8 cases.</summary>
    private const double FewestCells = 16, QuietVariance = 0.15;

    /// <summary>In σ of the posterior.</summary>
    private const double TolerableBias = 0.1;

    private static readonly int[] Counts = [1, 4, 16, 64, 256];

    /// <summary>Rows of these counts are not cut in time.</summary>
    private static readonly int[] CountsBetween = [2, 8, 32];

    private readonly WhitenedLayout layout;
    private readonly double[] fit, residual;
    private readonly List<Tiling> tilings = [];

    public NoiseLevelCheck(WaveformSpace space, double[] data, double[] bestFit)
    {
        layout = space.Whitening.Layout;
        fit = bestFit;
        residual = data - bestFit;
        bool Fit(int tiles) => tiles == 1 || tiles * FewestCells <= layout.Band.Count;
        foreach (var rows in Counts.Concat(CountsBetween).Where(Fit))
        {
            var tiles = new NoiseTiles(layout, fit, residual, rows);

            // Noise leaks into a tile that is mostly gap.
            var cuts = Counts.Contains(rows) ? Counts.Concat(CountsBetween).Append(1024) : [1];
            tilings.AddRange(Threads.Map([.. cuts.Where(columns => Fit(rows * columns) && rows * columns <= 1 << 14)], columns =>
                new Tiling(rows, columns, tiles.Cut(columns).FindAll(tile => tile.Heard > (columns == 1 ? 0 : 0.5)))));
        }
    }

    /// <summary>The variance of the noise under the signal if it is surely too high, and otherwise 1.</summary>
    public double Excess => tilings.Where(tiling => tiling.Columns == 1).Select(tiling => tiling.Level)
        .Where(level => level.AtLeast > 1 + TolerableExcess).Select(level => level.Variance).DefaultIfEmpty(1).Max();

    /// <param name="bestFit">The corrected model's best waveform.</param>
    /// <param name="modelIsGood">Whether the correction is known well enough to rule it out as the cause of a large residual.</param>
    public static IReadOnlyList<Finding> Of(WaveformSpace space, double[] data, double[] bestFit, bool modelIsGood = true)
    {
        const string Unfinished = "The best fit leaves more than noise in the data, as an unfinished correction would.";
        var check = new NoiseLevelCheck(space, data, bestFit);
        Finding[] ofResidual = [check.Overall(), check.UnderSignal(), .. check.Shared()];
        return [.. ofResidual.Select(one => modelIsGood ? one : one with { Complaint = Unfinished }), check.Quiet(), .. check.Roughness()];
    }

    /// <summary>What a mean of exponential variables rarely exceeds by chance, over its expectation (Wilson–Hilferty).</summary>
    private static double ChanceFactor(double relativeVariance) =>
        Math.Pow(1 - Math.Min(1, relativeVariance) / 9 + WeighedSignificance * Math.Sqrt(Math.Min(1, relativeVariance)) / 3, 3);

    private Finding Overall()
    {
        var whole = tilings[0].Tiles;
        var freedom = 2 * whole.Sum(tile => tile.Cells);
        var variance = whole.Sum(tile => tile.Residual) / freedom;
        var check = new SelfCheck(
            "residual_variance",
            variance,
            1 + TolerableExcess + Significance * Math.Sqrt(2.0 / freedom),
            "The power left in the data after the best fit, over what the noise density predicts.")
        {
            Picture = NoiseTiles.Map(layout, fit, residual),
        };
        return new(check, $"The data hold {variance:G3} times the power that the noise density predicts, so the posterior is too narrow "
            + $"or the fit is wrong. {Advice("Check that the density is one-sided and the data's own")}, and look for glitches and "
            + "other sources.");
    }

    private Finding UnderSignal()
    {
        var worst = tilings.MaxBy(tiling => tiling.Level.AtLeast)!;
        var check = new SelfCheck(
            "noise_under_signal",
            worst.Level.AtLeast,
            1 + TolerableExcess,
            "The least that the noise's variance can be at the signal's times and frequencies, over what the density predicts.");
        return new(check, $"Under the signal, {Place(worst, tile => tile.Fit * (tile.Variance - 1))}, the best fit leaves "
            + $"{worst.Level.Variance:G2} times the power that the noise density predicts, so the posterior is too narrow or the fit is "
            + $"wrong. {Advice("If that is noise, give a density that follows it, or use --noise welch")}. "
            + "If it is a glitch, list it under gaps.");
    }

    private string Advice(string forAStatedDensity) => layout.DensityError is null
        ? forAStatedDensity
        : "The noise estimate may not have followed the noise: give a table with --psd or --asd";

    /// <summary>
    /// Data that were filled in or filtered out lack the signal too, which then comes out too faint. In a stretch of frequency a density
    /// may be too high with no harm, so there the signal must be seen to be missing.
    /// </summary>
    private Finding Quiet()
    {
        static bool IsQuiet(Tile tile) =>
            tile.Cells >= FewestCells && (tile.Heard > 0.9 || tile.Cells > 100) && tile.NoiseVariance < QuietVariance;

        double Bias(Tiling tiling)
        {
            var quiet = tiling.Tiles.FindAll(IsQuiet);
            var power = quiet.Sum(tile => tile.Fit);
            var missing = -quiet.Sum(tile => tile.Overlap) - Significance * Math.Sqrt(QuietVariance * power);
            var hasNoise = tiling.Tiles.Select(tile => tile.NoiseVariance).Percentile(90) > 0.5;
            return hasNoise && power > 0 ? Math.Max(0, tiling.Columns > 1 ? power : missing) / fit.Norm : 0;
        }

        var worst = tilings.Where(tiling => tiling.Rows == 1 || tiling.Columns == 1).MaxBy(Bias)!;
        var check = new SelfCheck(
            "quiet_stretch", Bias(worst), TolerableBias, "How far stretches of data with almost no noise could move the fit, in σ.");
        return new(check, $"The data hold almost no noise {Place(worst, tile => IsQuiet(tile) ? tile.Fit : 0)}, so they were probably "
            + "filled in or filtered there, and lack the signal too. List such times under gaps, or narrow the band.");
    }

    private IEnumerable<Finding> Shared()
    {
        var pairs =
            from a in Enumerable.Range(0, layout.Channels.Count)
            from b in Enumerable.Range(0, a)
            from tiling in tilings.Where(tiling => tiling.Columns == 1)
            select (Names: $"{layout.Channels[b]} and {layout.Channels[a]}", Value: Correlation(tiling, a, b));
        foreach (var (names, value) in pairs.OrderByDescending(pair => pair.Value).Take(1))
        {
            var check = new SelfCheck(
                "channel_correlation", value, TolerableExcess, "The least that two channels' noise can be correlated under the signal.");
            yield return new(check, $"What the best fit leaves in channels {names} has a correlation of at least {Math.Min(1, value):G2}, "
                + "and the likelihood takes them as independent. If they share their noise, use one of them, or independent combinations. "
                + "A signal that the fit misses looks the same.");
        }
    }

    /// <summary>The root mean square of the cross-spectrum under the signal, less what chance explains.</summary>
    private double Correlation(Tiling tiling, int a, int b)
    {
        double sum = 0, chance = 0, spread = 0;
        foreach (var (one, other) in tiling.Tiles.Where(tile => tile.Channel == a).Zip(tiling.Tiles.Where(tile => tile.Channel == b)))
        {
            var bins = NoiseTiles.BinsOf(layout, one.Row, tiling.Rows);
            var left = NoiseTiles.Row(layout, residual, a, bins);
            var right = NoiseTiles.Row(layout, residual, b, bins);
            var cross = Complex.Zero;
            for (var k = 0; k < left.Length; k++)
            {
                cross += left[k] * Complex.Conjugate(right[k]);
            }

            // Noise that is stronger than assumed has a larger cross-spectrum at the same correlation.
            var weight = 2 * Math.Sqrt(one.Fit * other.Fit) / tiling.Power / (Math.Max(1, one.Variance) * Math.Max(1, other.Variance));
            var expected = weight * one.Variance * other.Variance / Math.Min(one.Cells, other.Cells);
            sum += weight * Math.Pow(cross.Magnitude, 2) / (4 * one.Cells * other.Cells);
            chance += expected;
            spread += expected * expected;
        }

        return chance > 0 ? Math.Sqrt(Math.Max(0, sum - chance * ChanceFactor(spread / (chance * chance)))) : 0;
    }

    private IEnumerable<Finding> Roughness()
    {
        if (layout.DensityError is { } error)
        {
            var check = new SelfCheck(
                "noise_estimate_error", error, TolerableExcess, "The relative standard error of the estimated noise under the signal.");
            yield return new(check, $"The noise estimate is too rough: under the signal it is uncertain by {error:P0}, and the "
                + $"posterior's widths by {error / 2:P0}. Give more data round the window, or a noise curve with --psd or --asd.");
        }
    }

    /// <summary>In words: the channels, times and frequencies of the tiles that hold most of some quantity.</summary>
    private string Place(Tiling tiling, Func<Tile, double> amount)
    {
        var largest = tiling.Tiles.Select(amount).DefaultIfEmpty().Max();
        var main = tiling.Tiles.FindAll(tile => amount(tile) >= 0.1 * largest);
        if (main.Count == 0)
        {
            return "anywhere";
        }

        var channels = main.Select(tile => layout.Channels[tile.Channel]).Distinct().ToList();
        var low = NoiseTiles.BinsOf(layout, main.Min(tile => tile.Row), tiling.Rows).Start;
        var high = NoiseTiles.BinsOf(layout, main.Max(tile => tile.Row), tiling.Rows).End - 1;
        var first = Math.Max(layout.EpochSeconds, NoiseTiles.Seconds(layout, main.Min(tile => tile.Column), tiling.Columns));
        var end = layout.EpochSeconds + layout.Heard.SelectMany(runs => runs).Max(run => run.To);
        var last = Math.Min(end, NoiseTiles.Seconds(layout, main.Max(tile => tile.Column) + 1, tiling.Columns));
        var decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(layout.DurationSeconds / tiling.Columns)), 0, 9);
        var times = tiling.Columns == 1 ? "" : $" and from {Math.Round(first, decimals)} to {Math.Round(last, decimals)} s";
        return $"in {string.Join(", ", channels)} from {layout.FrequencyHz(low):G3} to {layout.FrequencyHz(high):G3} Hz{times}";
    }

    private sealed record Tiling(int Rows, int Columns, List<Tile> Tiles)
    {
        /// <summary>Of the fit.</summary>
        public double Power { get; } = Tiles.Sum(tile => tile.Fit);

        /// <summary>The residual's variance, weighed by the fit's power, and the least that the noise's own can then be.</summary>
        public (double Variance, double AtLeast) Level
        {
            get
            {
                var variance = Power > 0 ? Tiles.Sum(tile => tile.Fit / Power * tile.Variance) : 0;
                return (variance, variance / ChanceFactor(Power > 0 ? Tiles.Sum(tile => Math.Pow(tile.Fit / Power, 2) / tile.Cells) : 1));
            }
        }
    }
}
