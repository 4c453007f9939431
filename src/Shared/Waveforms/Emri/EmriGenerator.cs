using System.Numerics;
using Wavemend.Numerics.Fourier;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Synthesis;
using Wavemend.Waveforms.Models;

namespace Wavemend.Waveforms.Emri;

/// <summary>Makes a spectrum: solves the inspiral, samples only what lies near the band, restores the ends, and transforms.</summary>
internal sealed class EmriGenerator<T>(EmriSettings settings) : IWaveformGenerator
    where T : unmanaged, ILanes<T>
{
    /// <summary>Held here because the shared cache does not keep the longest plans.</summary>
    private readonly Lazy<Fft<T>> usualFft = new(() => Fft<T>.Of(settings.Sampling.Length));

    public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(spectrum.Length, settings.Detector.Places.Count * settings.Sampling.Grid.Bins);
        try
        {
            var pairs = settings.SignalOf(new(parameters));
            for (var pair = 0; pair < pairs.Length; pair++)
            {
                Generate(pairs[pair], 2 * pair, spectrum);
            }
        }
        catch (InvalidInputException refusal)
        {
            var point = EmriSource.Parameters.Zip(parameters.ToArray(), (parameter, value) => $"{parameter.Name} = {value}");
            throw new WaveformException(
                $"{settings.Detector.ModelName} has no waveform at {string.Join(", ", point)}. {refusal.Message}", refusal);
        }
    }

    /// <summary>Writes the channels whose places are <paramref name="place"/> and the next.</summary>
    private void Generate(IChannelPair signal, int place, Span<Complex> spectrum)
    {
        var spreadHz = signal.SpreadHz;
        var sampling = settings.Sampling.Serving(spreadHz);
        var (grid, band) = (sampling.Grid, sampling.PassBand(spreadHz));
        using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
        signal.Sample(band, sampling.SpacingSeconds, 0, first, second);
        new Ends(signal, settings.Cadence, sampling, band).Apply(first, second);

        var fft = sampling == settings.Sampling ? usualFft.Value : Fft<T>.Of(sampling.Length);
        var places = settings.Detector.Places;
        for (var i = 0; i < places.Count; i++)
        {
            if (places[i] == place || places[i] == place + 1)
            {
                var series = places[i] == place ? first : second;
                fft.Forward(series, grid.FirstBin, spectrum.Slice(i * grid.Bins, grid.Bins), sampling.SpacingSeconds);
            }
        }
    }
}

internal static class EmriGenerator
{
    /// <summary>A generator on the widest vectors that the processor has.</summary>
    public static IWaveformGenerator For(EmriSettings settings) =>
        EightLanes.IsAccelerated ? new EmriGenerator<EightLanes>(settings) : new EmriGenerator<PortableLanes>(settings);
}
