using System.Numerics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures.Emri;
using Wavemend.Waveforms.Emri;

namespace Wavemend.Benchmarks.Waveforms;

internal sealed class WaveformBenchmark : IBenchmark
{
    public string Name => "waveform";

    public Table Run(Peers peers)
    {
        var few = peers.FewWaveformSeconds();
        var source = EmriCase.Reference("paper-dt50");
        var ours = Timing.Medians(Generating(source));
        var fine = Timing.Medians(Generating(EmriCase.Reference("paper")));
        return new Table("Both channels' spectra of the paper's source, from its parameters, on one thread.", "by", "ms", "times faster")
            .Row("FastEMRIWaveforms and SciPy's FFT, dt = 50 s", 1e3 * few, 1.0)
            .Row("`aak-5pn`, dt = 50 s", 1e3 * ours[0], few / ours[0])
            .Row("`aak-5pn`, dt = 5 s", 1e3 * fine[0], few / fine[0]);
    }

    private static Action Generating(EmriCase observed)
    {
        var (generator, spectrum) = (new EmriModel().Prepare(observed.Setup), new Complex[2 * observed.Grid.Bins]);
        return () => generator.Generate(observed.Parameters, spectrum);
    }
}
