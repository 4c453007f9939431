using System.Numerics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures.Emri;
using Wavemend.Numerics.Fourier;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Benchmarks.Waveforms;

internal sealed class WaveformStagesBenchmark : IBenchmark
{
    public string Name => "waveform-stages";

    public Table Run(Peers peers) => EightLanes.IsAccelerated ? Run<EightLanes>() : Run<PortableLanes>();

    private static Table Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var observed = EmriCase.Reference("paper-dt50");
        var settings = new EmriSettings(observed.Setup);
        var (sampling, strain) = (settings.Sampling, settings.StrainOf(new(observed.Parameters)));
        var (band, fft, bins) = (sampling.PassBand(strain.SpreadHz), Fft<T>.Of(sampling.Length), new Complex[observed.Grid.Bins]);

        // The pool hands each stage the two series that the one before returned.
        var seconds = Timing.Medians(
            () => settings.StrainOf(new(observed.Parameters)),
            () =>
            {
                using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
                strain.Sample(band, sampling.SpacingSeconds, 0, first, second);
            },
            () =>
            {
                using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
                new Ends(strain, settings.Cadence, sampling, band).Apply(first, second);
            },
            () =>
            {
                using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
                fft.Forward(first, observed.FirstBin, bins);
                fft.Forward(second, observed.FirstBin, bins);
            });

        return new Table($"The stages of that waveform, on {sampling.Length:N0} samples of its own.", "stage", "ms")
            .Row("trajectory", 1e3 * seconds[0])
            .Row("samples", 1e3 * seconds[1])
            .Row("ends", 1e3 * seconds[2])
            .Row("two transforms", 1e3 * seconds[3]);
    }
}
