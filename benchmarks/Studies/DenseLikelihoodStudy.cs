using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

/// <summary>The fast likelihood of a series with gaps against its definition, on other seeds than the tests'.</summary>
internal sealed class DenseLikelihoodStudy : IBenchmark
{
    public string Name => "gaps-accuracy";

    public string Page => "gaps.md";

    public Table Run(Peers peers)
    {
        var table = new Table(
            $"A chirp in 1,500 samples. Each figure is the worst of {GappyCase.Patterns.Count} patterns of gaps, in any direction.",
            "noise", "shift in σ at SNR 100", "shift in σ at SNR 1,000", "error of a width, %");
        foreach (var noise in GappyCase.Noises.Concat([GappyCase.Crossed, "lines"]))
        {
            var (usual, loud) = (Compare(noise, snr: 100, firstSeed: 100), Compare(noise, snr: 1000, firstSeed: 200));
            table.Row(
                noise,
                Math.Round(usual.Max(one => one.ShiftSigma), 3),
                Math.Round(loud.Max(one => one.ShiftSigma), 3),
                Math.Round(100 * usual.Concat(loud).Max(one => one.WidthError), 2));
        }

        return table;
    }

    private static List<Agreement> Compare(string noise, double snr, int firstSeed) => [.. GappyCase.Patterns.Select((gaps, i) =>
        new GappyCase(noise, gaps, GappyCase.Bands[(firstSeed + i) % GappyCase.Bands.Count], firstSeed + i) { Snr = snr }.Compare())];
}
