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

    /// <summary>How templates are weighed against these data.</summary>
    public IWhitening Whitening { get; } = new StationaryWhitening(Data.Grid, NoiseDensities);

    /// <summary>The data as the likelihood takes them, as a new array.</summary>
    public double[] WhitenedData() => Whitening.Whiten(Data.Values);

    /// <exception cref="InvalidInputException">The table is at fault, or does not suit the candidate.</exception>
    public static Observation From(DataTable table, Candidate candidate)
    {
        var part = Selection.Of(table, candidate);
        ColumnChecks.Check(part.Layout, part.Rows);
        if (part.Layout.HasDensities)
        {
            return Of(table, part, OwnNoise(part, candidate));
        }

        var mayEstimate = part.Sampling is not null && candidate.Noise is null or NamedNoise { Name: NamedNoise.Welch };
        if (!mayEstimate)
        {
            return Of(table, part, GridNoise.Of(candidate.Noise, part.Grid, part.Layout.Channels));
        }

        // A curve that fits is better than an estimate, which scatters and takes in some of the signal.
        var mayBeLisa = !part.Layout.Channels.Except(LisaChannels).Any() && Observables.AllowsStrain(table.Observable);
        if (candidate.Noise is null && mayBeLisa)
        {
            var withDefault = Of(table, part, GridNoise.Of(null, part.Grid, part.Layout.Channels));
            if (NoiseCheck.FitsClosely(withDefault))
            {
                return withDefault;
            }
        }

        var (welch, narrowed) = ForWelch(part, candidate.Band);
        return Of(table, narrowed, GridNoise.Estimate(welch, narrowed.Grid, narrowed.Layout.ChannelColumns, narrowed.Rows));
    }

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
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static Observation Of(DataTable table, Selection part, GridNoise noise)
    {
        var observable = Observables.Agreed("observable", [("the data", table.Observable), (noise.Source, noise.Observable)]);
        return new(Transform(part), noise.Values, part.Sampling, observable, noise.Source);
    }

    private static GridNoise OwnNoise(Selection part, Candidate candidate) => candidate.Noise is TabulatedNoise
        ? throw new InvalidInputException("noise", "the data have their own X_psd columns", "Remove those, or the noise table.")
        : new([.. part.Layout.ChannelColumns.SelectMany(channel => channel.Density!.Values[part.Rows])], "the data's own densities");

    /// <summary>Without a band from the user, the analysis starts where the estimate does.</summary>
    private static (Welch, Selection) ForWelch(Selection part, FrequencyBand? band)
    {
        var (samples, step) = (part.Sampling!.SampleCount(part.Grid), part.Sampling!.StepSeconds);
        if (samples < Welch.FewestSamples)
        {
            throw new InvalidInputException(
                "noise",
                $"{samples} samples are too few for a Welch estimate",
                $"Give at least {Welch.FewestSamples}, or a curve with --psd or --asd.");
        }

        var welch = new Welch(samples, step, part.Grid.LowHz);
        return part.Grid.LowHz >= welch.LowHz ? (welch, part)
            : band is null or { LowHz: 0 }
                ? (welch, part with { Grid = Selection.GridOf(samples, step, new(welch.LowHz, part.Grid.HighHz)) })
            : throw new InvalidInputException(
                "band_hz",
                $"it starts at {band?.LowHz} Hz, but these data give a Welch estimate only from {welch.LowHz} Hz",
                "Raise the band, take a longer window, or give a curve with --psd or --asd.");
    }

    private static Spectrum Transform(Selection part)
    {
        var data = new Spectrum(part.Grid, part.Layout.Channels, new Complex[part.Layout.Channels.Count * part.Grid.Bins]);
        foreach (var (c, channel) in part.Layout.ChannelColumns.Index())
        {
            var bins = data.Channel(c);
            var real = channel.Real.Values.AsSpan(part.Rows);
            if (part.Sampling is { } sampling)
            {
                TimeSeriesTransform.ToSpectrum(real, sampling, part.Grid, bins);
                continue;
            }

            var imaginary = channel.Imaginary!.Values.AsSpan(part.Rows);
            for (var k = 0; k < bins.Length; k++)
            {
                bins[k] = new(real[k], imaginary[k]);
            }
        }

        return data;
    }
}
