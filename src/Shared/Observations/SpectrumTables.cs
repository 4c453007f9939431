using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>A spectrum as a data table: the reverse of <see cref="Observation.From"/>.</summary>
internal static class SpectrumTables
{
    /// <summary>In the form that the data had: a time series if they had a sampling.</summary>
    public static DataTable Like(Spectrum spectrum, TimeSampling? sampling) =>
        sampling is null ? InFrequency(spectrum) : InTime(spectrum, sampling);

    public static DataTable InFrequency(Spectrum spectrum) => new(
    [
        new(DataLayout.Frequency, [.. Enumerable.Range(0, spectrum.Grid.Bins).Select(spectrum.Grid.FrequencyHz)]),
        .. spectrum.Channels.SelectMany((name, c) => new DataColumn[]
        {
            new(name + DataLayout.RealSuffix, Array.ConvertAll(spectrum.Channel(c).ToArray(), value => value.Real)),
            new(name + DataLayout.ImaginarySuffix, Array.ConvertAll(spectrum.Channel(c).ToArray(), value => value.Imaginary)),
        }),
    ]);

    /// <summary>The time series that has these bins and no others.</summary>
    public static DataTable InTime(Spectrum spectrum, TimeSampling sampling)
    {
        var count = sampling.SampleCount(spectrum.Grid);
        return new(
        [
            new(DataLayout.Time, [.. Enumerable.Range(0, count).Select(j => sampling.EpochSeconds + j * sampling.StepSeconds)]),
            .. spectrum.Channels.Select(
                (name, c) => new DataColumn(name, TimeSeriesTransform.ToSamples(spectrum.Channel(c), spectrum.Grid, count))),
        ]);
    }
}
