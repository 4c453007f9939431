using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>The data as one candidate analyses them: its window, band and channels, as a spectrum with its noise.</summary>
/// <param name="NoiseDensities">One-sided, in 1/Hz, laid out as <see cref="Spectrum.Values"/>.</param>
/// <param name="Sampling">Null if the data came as a spectrum.</param>
/// <param name="Observable">What the data and the noise curve say that they measure.</param>
/// <param name="NoiseSource">Where the densities came from, in words.</param>
internal sealed record Observation(Spectrum Data, double[] NoiseDensities, TimeSampling? Sampling, string? Observable, string NoiseSource)
{
    /// <summary>The channels that the default curve describes.</summary>
    public static IReadOnlyList<string> LisaChannels { get; } = ["I", "II"];

    public SignalLayout Layout => new(Data.Grid, Data.Channels, Sampling);

    /// <summary>
    /// For a time series whose bins are not independent, because it has gaps, changing noise or open ends: its exact likelihood.
    /// <see cref="Data"/> and <see cref="NoiseDensities"/> are then only its transform with zeros in the gaps, and its mean density.
    /// </summary>
    public ExactSeries? Series { get; init; }

    /// <summary>See <see cref="WhitenedLayout.DensityError"/>.</summary>
    public double? DensityError { get; init; }

    /// <summary>How templates are weighed against these data.</summary>
    public IWhitening Whitening => (IWhitening?)Series?.Whitening ?? new StationaryWhitening(Data.Grid, NoiseDensities)
    {
        Layout = WhitenedLayout.Of(Layout) with { DensityError = DensityError },
    };

    /// <summary>The data as the likelihood takes them, as a new array.</summary>
    public double[] WhitenedData() => Series is null ? Whitening.Whiten(Data.Values) : [.. Series.Whitened];

    /// <param name="expected">
    /// Makes the approximate model's signal at the estimate, for a time series. A noise estimate leaves it out. Null stands for none.
    /// </param>
    /// <param name="beyond">Each makes a signal that a time series may hold outside the band, on a layout that is wider than that.</param>
    /// <exception cref="InvalidInputException">The table is at fault, or does not suit the candidate.</exception>
    public static Observation From(
        DataTable table, Candidate candidate, Func<SignalLayout, Complex[]>? expected = null, params Func<SignalLayout, Complex[]>[] beyond)
    {
        var part = Selection.Of(table, candidate);
        if (part.Sampling is not null)
        {
            expected ??= layout => new Complex[layout.SpectrumLength];
            return new SeriesReading(part, candidate, table.Observable, expected, beyond).Read();
        }

        ColumnChecks.Check(part.Layout, part.Rows);
        Complex[] bins = [.. part.Layout.ChannelColumns.SelectMany(channel =>
            channel.Real.Values[part.Rows].Zip(channel.Imaginary!.Values[part.Rows], (real, imaginary) => new Complex(real, imaginary)))];
        Observation With(GridNoise noise) => Of(new(part.Grid, part.Layout.Channels, bins), null, table.Observable, noise);
        if (part.Layout.HasDensities)
        {
            return With(OwnNoise(part, candidate));
        }

        // Of several defaults a spectrum takes the one that fits. If it holds no noise, none does, and it takes the first.
        var defaults = candidate.Noise is null ? TdiDefaults.Of(table.Observable, candidate)?.CurvesFor(part.Layout.Channels) : null;
        var trials = (defaults ?? []).Select(curve => With(GridNoise.Of(curve, part.Grid, part.Layout.Channels)));
        return trials.FirstOrDefault(NoiseCheck.FitsClosely) ?? trials.FirstOrDefault()
            ?? With(GridNoise.Of(candidate.Noise, part.Grid, part.Layout.Channels));
    }

    /// <exception cref="InvalidInputException">The data and the noise say that they measure different things.</exception>
    public static Observation Of(Spectrum data, TimeSampling? sampling, string? observable, GridNoise noise) => new(
        data,
        noise.Values,
        sampling,
        Observables.Agreed("observable", [("the data", observable), (noise.Source, noise.Observable)]),
        noise.Source);

    /// <summary>
    /// A hash of all that the likelihood takes from the data, in lower-case hexadecimal. The file's format does not enter.
    /// </summary>
    public string Sha256()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var (duration, firstBin, bins) = Data.Grid;
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\n', Data.Channels)));
        hash.AppendData(MemoryMarshal.AsBytes<double>([duration, firstBin, bins, Sampling?.EpochSeconds ?? 0, Sampling?.StepSeconds ?? 0]));
        hash.AppendData(MemoryMarshal.AsBytes(Data.Values.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(NoiseDensities.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(Series?.Whitened ?? []));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static GridNoise OwnNoise(Selection part, Candidate candidate) => candidate.Noise is TabulatedNoise or SentNoise
        ? throw new InvalidInputException("noise", "the data have their own X_psd columns", "Remove those, or the noise table.")
        : new([.. part.Layout.ChannelColumns.SelectMany(channel => channel.Density!.Values[part.Rows])], "the data's own densities");
}
