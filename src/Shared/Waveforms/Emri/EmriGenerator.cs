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
        ArgumentOutOfRangeException.ThrowIfNotEqual(spectrum.Length, settings.Channels.Length * settings.Sampling.Grid.Bins);
        try
        {
            Generate(settings.StrainOf(new(parameters)), spectrum);
        }
        catch (InvalidInputException refusal)
        {
            var point = EmriSource.Parameters.Zip(parameters.ToArray(), (parameter, value) => $"{parameter.Name} = {value}");
            throw new WaveformException($"{EmriModel.ModelName} has no waveform at {string.Join(", ", point)}. {refusal.Message}", refusal);
        }
    }

    private void Generate(Strain strain, Span<Complex> spectrum)
    {
        var spreadHz = strain.SpreadHz;
        var sampling = settings.Sampling.Serving(spreadHz);
        var (grid, band) = (sampling.Grid, sampling.PassBand(spreadHz));
        using LaneSeries<T> first = new(sampling.Length), second = new(sampling.Length);
        strain.Sample(band, sampling.SpacingSeconds, 0, first, second);
        new Ends(strain, settings.Cadence, sampling, band).Apply(first, second);

        var fft = sampling == settings.Sampling ? usualFft.Value : Fft<T>.Of(sampling.Length);
        for (var i = 0; i < settings.Channels.Length; i++)
        {
            var series = settings.Channels[i] == 0 ? first : second;
            fft.Forward(series, grid.FirstBin, spectrum.Slice(i * grid.Bins, grid.Bins), sampling.SpacingSeconds);
        }
    }
}
