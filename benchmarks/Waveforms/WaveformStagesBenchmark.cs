using System.Numerics;
using System.Runtime.CompilerServices;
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

    public Table Run(Peers peers) => Stages.Of(EmriCase.Reference("paper-dt50").Settings(), EmriCase.Reference("paper-dt50"));
}

internal sealed class TdiStagesBenchmark : IBenchmark
{
    public string Name => "tdi-stages";

    public string Page => "tdi.md";

    public Table Run(Peers peers) => Stages.Of(TdiBenchmark.Paper.Settings(), TdiBenchmark.Paper.Source);
}

/// <summary>The time of each stage of an EMRI's two channels, beside two limits of the machine.</summary>
internal static class Stages
{
    public static Table Of(EmriSettings settings, EmriCase observed) =>
        EightLanes.IsAccelerated ? Run<EightLanes>(settings, observed) : Run<PortableLanes>(settings, observed);

    private static Table Run<T>(EmriSettings settings, EmriCase observed)
        where T : unmanaged, ILanes<T>
    {
        var (sampling, signal) = (settings.Sampling, settings.SignalOf(new(observed.Parameters))[0]);
        var (band, fft, bins) = (sampling.PassBand(signal.SpreadHz), Fft<T>.Of(sampling.Length), new Complex[observed.Grid.Bins]);

        // The pool hands each stage the two series that the one before returned.
        var seconds = Timing.Medians(
            () => settings.SignalOf(new(observed.Parameters)),
            () =>
            {
                using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
                signal.Sample(band, sampling.SpacingSeconds, 0, first, second);
            },
            () =>
            {
                using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
                new Ends(signal, settings.Cadence, sampling, band).Apply(first, second);
            },
            () =>
            {
                using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
                fft.Forward(first, observed.FirstBin, bins);
                fft.Forward(second, observed.FirstBin, bins);
            },
            () => MillionMultiplyAdds<T>(),
            () =>
            {
                using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
                Twice(first.Vectors);
                Twice(second.Vectors);
            });

        return new Table($"The stages of that waveform, on {sampling.Length:N0} samples of its own.", "stage", "ms")
            .Row("trajectory", 1e3 * seconds[0])
            .Row("samples", 1e3 * seconds[1])
            .Row("ends", 1e3 * seconds[2])
            .Row("two transforms", 1e3 * seconds[3])
            .Row("limit: a million vector multiply-adds", 1e3 * seconds[4])
            .Row("limit: reading and writing both series once", 1e3 * seconds[5]);
    }

    /// <summary>Ten independent chains keep the arithmetic units full.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static T MillionMultiplyAdds<T>()
        where T : unmanaged, ILanes<T>
    {
        T x = T.Indices, a = 0.0, b = 1.0, c = 2.0, d = 3.0, e = 4.0, f = 5.0, g = 6.0, h = 7.0, i = 8.0, j = 9.0;
        for (var round = 0; round < 100_000; round++)
        {
            (a, b, c, d) = (T.MultiplyAdd(x, x, a), T.MultiplyAdd(x, x, b), T.MultiplyAdd(x, x, c), T.MultiplyAdd(x, x, d));
            (e, f, g) = (T.MultiplyAdd(x, x, e), T.MultiplyAdd(x, x, f), T.MultiplyAdd(x, x, g));
            (h, i, j) = (T.MultiplyAdd(x, x, h), T.MultiplyAdd(x, x, i), T.MultiplyAdd(x, x, j));
        }

        return a + b + c + d + e + f + g + h + i + j;
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Twice<T>(Span<ComplexLanes<T>> series)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref var value in series)
        {
            value += value;
        }
    }
}
