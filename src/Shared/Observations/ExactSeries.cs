using Wavemend.Waveforms.Noise.Series;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>A time series under its exact likelihood: the noise and gaps that define it, and the data as it whitened them.</summary>
internal sealed class ExactSeries
{
    private readonly Lazy<SeriesWhitening> whitening;

    public ExactSeries(SeriesNoise noise, WhitenedSeries series)
    {
        Noise = noise;
        Whitened = series.Data;
        whitening = new(series.Whitening);
    }

    /// <summary>For data that were whitened before. The templates' side is made again when it is first needed.</summary>
    public ExactSeries(SeriesNoise noise, double[] whitened, SignalLayout layout)
    {
        Noise = noise;
        Whitened = whitened;
        whitening = new(() => SeriesWhitening.Of(noise, layout));
    }

    public SeriesNoise Noise { get; }

    public double[] Whitened { get; }

    public SeriesWhitening Whitening => whitening.Value;
}
