using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures.Emri;

/// <summary>A source of <c>aak-5pn</c>, and how it is observed.</summary>
internal sealed record EmriCase(double[] Parameters, double StepSeconds, int Samples, int FirstBin, int LastBin)
{
    private static readonly string[][] Table =
        [.. File.ReadLines(Repository.PathTo("tests/data/emri/sources.csv")).Select(line => line.Split(','))];

    public static IEnumerable<string> ReferenceNames => Table.Skip(1).Select(row => row[0]);

    public double Blend4Pn { get; init; }

    public double TaperFraction { get; init; }

    public double OrbitSeconds { get; init; }

    public FrequencyGrid Grid => new(Samples * StepSeconds, FirstBin, LastBin - FirstBin + 1);

    public WaveformSetup Setup => new(
        Grid,
        ["I", "II"],
        Options(("blend_4pn", Blend4Pn), ("orbit_time_s", OrbitSeconds)),
        Parameters,
        new(0, StepSeconds, TaperFraction));

    /// <summary>A cell of the table of sources for which FastEMRIWaveforms made reference data.</summary>
    public static double Listed(string name, string column) =>
        double.Parse(Table.Single(row => row[0] == name)[Array.IndexOf(Table[0], column)], CultureInfo.InvariantCulture);

    public static EmriCase Reference(string name) => new(
        [.. EmriSource.Parameters.Select(parameter => Listed(name, parameter.Name))],
        Listed(name, "dt"),
        (int)Listed(name, "N"),
        (int)Listed(name, "k_lo"),
        (int)Listed(name, "k_hi"))
    { Blend4Pn = Listed(name, "c") };

    public static Dictionary<string, JsonElement> Options(params (string Name, double Value)[] options) =>
        options.ToDictionary(option => option.Name, option => JsonSerializer.SerializeToElement(option.Value));

    public static int IndexOf(string parameter) => EmriSource.Parameters.Select(known => known.Name).ToList().IndexOf(parameter);

    public EmriSettings Settings() => new(Setup, StrainDetector.Read);

    public EmriCase With(string parameter, double value) =>
        this with { Parameters = [.. Parameters.Select((old, i) => i == IndexOf(parameter) ? value : old)] };

    /// <summary>The same source and band, observed for another time.</summary>
    public EmriCase Lasting(int samples) => this with
    {
        Samples = samples,
        FirstBin = (int)((long)FirstBin * samples / Samples),
        LastBin = (int)((long)LastBin * samples / Samples),
    };

    /// <summary>Both channels, by default from a generator prepared at this very source.</summary>
    public Complex[] Generate(IWaveformGenerator generator = null)
    {
        var spectrum = new Complex[2 * Grid.Bins];
        (generator ?? new EmriModel().Prepare(Setup)).Generate(Parameters, spectrum);
        return spectrum;
    }

    /// <summary>⟨h|h⟩ of two channels in LISA's noise, on all bins of the band or on those listed. 0 Hz has no weight.</summary>
    public double Power(IEnumerable<Complex> spectrum, int[] bins = null)
    {
        var (density, span) = (NoiseCurves.Named("lisa", Seconds.PerYear), Grid.DurationSeconds);
        var weights = (bins ?? Enumerable.Range(FirstBin, Grid.Bins)).Select(k => k == 0 ? 0 : 4 / span / density(k / span)).ToArray();
        return spectrum.Select((value, i) => weights[i % weights.Length] * (value * Complex.Conjugate(value)).Real).Sum();
    }

    /// <summary>⟨Δ|Δ⟩/(2⟨h|h⟩): the mismatch, except that it also sees a wrong amplitude.</summary>
    public double Error(Complex[] expected, Complex[] actual, int[] bins = null) =>
        Power(expected.Zip(actual, (a, b) => a - b), bins) / (2 * Power(expected, bins));

    public override string ToString() =>
        $"[{string.Join(", ", Parameters)}], {Samples} × {StepSeconds} s, bins {FirstBin}–{LastBin}, c {Blend4Pn}, taper {TaperFraction}";
}
