namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// A time of a noise table, at which √S changes its slope. Slow noise that is far stronger than the band's then has a corner, which
/// no whitening filter removes: the noise before it differs from that after it by c₁·τ + c₂·τ², τ samples from the corner.
/// </summary>
/// <param name="Sample">Where it lies, which need not be on a sample.</param>
/// <param name="Sizes">The standard deviations of c₁ and c₂.</param>
internal sealed record Kink(double Sample, double[] Sizes)
{
    /// <summary>Noise counts as slow below this many cycles a sample.</summary>
    private const double SlowCycles = 0.005;

    private const double StepsPerEFolding = 8;

    public static List<Kink> Of(NoiseSurface density, double stepSeconds)
    {
        var (times, top) = (density.TimesSeconds, SlowCycles / stepSeconds);
        var count = (int)(StepsPerEFolding * Math.Max(0, Math.Log(top / density.FrequenciesHz[0]))) + 2;
        double[] edges = [0, .. Enumerable.Range(1, count).Select(i => top * Math.Exp((i - count) / StepsPerEFolding))];
        double[] middles = [.. edges.Zip(edges.Skip(1), (low, high) => (low + high) / 2)];
        var roots = Array.ConvertAll(times, time => middles.Select(density.At(time)).Select(Math.Sqrt).ToArray());
        double Slope(int row, int k) => row < 0 || row + 1 == times.Length
            ? 0
            : (roots[row + 1][k] - roots[row][k]) * stepSeconds / (times[row + 1] - times[row]);
        double Size(int row, int power) => Math.Sqrt(Enumerable.Range(0, count).Sum(k => (edges[k + 1] - edges[k])
            * Math.Pow((Slope(row, k) - Slope(row - 1, k)) * Math.Pow(Math.Tau * middles[k] * stepSeconds, power), 2)));

        return density.IsSteady ? [] : [.. times.Select((time, row) => new Kink(time / stepSeconds, [Size(row, 0), Size(row, 1)]))];
    }
}
