using System.Numerics;
using System.Text.Json;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Constellations;
using Wavemend.Waveforms.Emri.Synthesis;
using Wavemend.Waveforms.Emri.Tdi;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures.Emri;

/// <summary>A source as <c>aak-5pn-tdi</c> observes it. Its orbit time is the data's epoch.</summary>
/// <param name="Orbits">Null for equal arms.</param>
internal sealed record TdiCase(EmriCase Source, int Generation, string[] Channels, OrbitTable Orbits = null)
{
    public WaveformSetup Setup
    {
        get
        {
            var options = EmriCase.Options(("blend_4pn", Source.Blend4Pn), ("generation", Generation));
            options["orbits"] = Orbits?.ToJson() ?? JsonSerializer.SerializeToElement("equal-arm");
            var sampling = new TimeSampling(Source.OrbitSeconds, Source.StepSeconds, Source.TaperFraction);
            return new(Source.Grid, Channels, options, Source.Parameters, sampling);
        }
    }

    /// <summary>Equal-arm orbits as a table, with each spacecraft pushed off them by up to this share of an arm.</summary>
    public static OrbitTable Tabulate(IEnumerable<double> times, double flexing = 0)
    {
        Direction Metres(int spacecraft, double seconds)
        {
            var angle = (1 + spacecraft) * Math.Tau * seconds / Seconds.PerYear;
            var push = flexing * Seconds.PerArm * new Direction(Math.Sin(angle), Math.Cos(angle + spacecraft), Math.Sin(angle + 1));
            return 1 / Seconds.PerMetre * (new EqualArms().Position(spacecraft, seconds) + push);
        }

        return new([.. times], [.. Enumerable.Range(0, 3).Select(spacecraft => times.Select(time => Metres(spacecraft, time)).ToArray())]);
    }

    public EmriSettings Settings() => new(Setup, TdiDetector.Read);

    public Complex[] Generate(IWaveformGenerator generator = null)
    {
        var spectrum = new Complex[Channels.Length * Source.Grid.Bins];
        (generator ?? new TdiModel().Prepare(Setup)).Generate(Source.Parameters, spectrum);
        return spectrum;
    }

    /// <summary>X, Y and Z at these samples, by the plain form.</summary>
    public double[][] PlainSamples(IEnumerable<int> indices)
    {
        var (detector, source) = ((TdiDetector)Settings().Detector, new EmriSource(Source.Parameters));
        var wave = Wave.Of(source, Source.Blend4Pn, Harmonic.CountAt(source.Start.E), detector.DurationSeconds);
        var samples = indices.Select(j => PlainResponse.At(wave, detector, j * Source.StepSeconds)).ToList();
        return [[.. samples.Select(one => one.X)], [.. samples.Select(one => one.Y)], [.. samples.Select(one => one.Z)]];
    }

    /// <summary>The channels at these samples, by the form that runs.</summary>
    public double[][] FastSamples(IReadOnlyList<int> indices)
    {
        var samples = Array.ConvertAll(Channels, _ => new double[indices.Count]);
        var pairs = Settings().SignalOf(new(Source.Parameters));
        using LaneSeries<PortableLanes> first = new(1), second = new(1);
        for (var channel = 0; channel < Channels.Length; channel++)
        {
            for (var i = 0; i < indices.Count; i++)
            {
                pairs[channel / 2].SampleReal(Source.StepSeconds, indices[i], first, second);
                samples[channel][i] = (channel % 2 == 0 ? first : second)[0].Real;
            }
        }

        return samples;
    }

    /// <summary>The channels' spectra, from the plain form at every sample of the data.</summary>
    public Complex[] PlainSpectrum()
    {
        var michelsons = PlainSamples(Enumerable.Range(0, Source.Samples));
        var independent = Array.ConvertAll(michelsons, samples => samples.ToArray());
        TdiChannels.ToAet(independent[0], independent[1], independent[2]);
        var spectrum = new Spectrum(Source.Grid, Channels, new Complex[Channels.Length * Source.Grid.Bins]);
        foreach (var (i, name) in Channels.Index())
        {
            var place = "XYZAET".IndexOf(name, StringComparison.Ordinal);
            var samples = (place < 3 ? michelsons : independent)[place % 3];
            TimeSeriesTransform.ToSpectrum(samples, Setup.Sampling, Source.Grid, spectrum.Channel(i));
        }

        return spectrum.Values;
    }

    /// <summary>The largest miss of either form in X, Y or Z of a reference file, in units of that channel's peak.</summary>
    public (double Plain, double Fast) Misses(string file)
    {
        var table = NumberTable.Read(Repository.PathTo($"tests/data/emri/{file}"));
        int[] indices = [.. table.Column("j").Select(j => (int)j)];
        double Miss(double[][] samples) => "XYZ".Zip(samples).Max(channel =>
        {
            var expected = table.Column($"{channel.First}{Generation}");
            return expected.Zip(channel.Second, (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs);
        });

        return (Miss(PlainSamples(indices)), Miss((this with { Channels = ["X", "Y", "Z"] }).FastSamples(indices)));
    }
}
