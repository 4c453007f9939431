using System.Numerics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures.Emri;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;

namespace Wavemend.Benchmarks.Waveforms;

internal sealed class TdiBenchmark : IBenchmark
{
    public string Name => "tdi";

    public string Page => "tdi.md";

    public static TdiCase Paper => new(EmriCase.Reference("paper-dt50"), 2, ["A", "E"]);

    public Table Run(Peers peers)
    {
        var few = peers.RunPython("Frame/few_waveform.py", "--bare")[0];
        var withDetector = peers.FewWaveformSeconds();
        var daily = TdiCase.Tabulate(Enumerable.Range(0, 185).Select(day => day * Seconds.PerDay));
        (string Name, TdiCase Case)[] cases =
        [
            ("A and E", Paper),
            ("A and E, on a table of orbits", Paper with { Orbits = daily }),
            ("A and E, with the plunge inside the data", Paper with { Source = Paper.Source.With("p0", 6.96) }),
            ("A, E and T", Paper with { Channels = ["A", "E", "T"] }),
            ("A and E, dt = 5 s", Paper with { Source = EmriCase.Reference("paper") }),
        ];
        var table = new Table("Second-generation spectra of the paper's source at dt = 50 s, on one thread.", "by", "ms", "times faster")
            .Row("FastEMRIWaveforms: h₊ and h× in time, with no detector and no transform", 1e3 * few, 1.0)
            .Row("FastEMRIWaveforms: the spectra of I and II", 1e3 * withDetector, few / withDetector);
        foreach (var (name, observed) in cases)
        {
            var generator = new TdiModel().Prepare(observed.Setup);
            var spectrum = new Complex[observed.Channels.Length * observed.Source.Grid.Bins];
            var seconds = Timing.Medians(() => generator.Generate(observed.Source.Parameters, spectrum))[0];
            table.Row($"`aak-5pn-tdi`: {name}", 1e3 * seconds, few / seconds);
        }

        return table;
    }
}
