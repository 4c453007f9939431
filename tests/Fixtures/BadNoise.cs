using System.Numerics;
using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures;

public enum NoiseTrouble
{
    LouderInABand,
    LouderForAWhile,
    SharedChannels,
    ZeroPadding,
    FilledInStretch,
    UnstatedDrift,
    EstimatedNoise,
    MissingHarmonic,
}

/// <summary>A time series whose noise is not what its candidate says, by anything from a harmless amount to a gross one.</summary>
/// <param name="Told">The job as the user would run it. Null if it is refused as bad input.</param>
/// <param name="Right">The same data under their true noise and gaps.</param>
internal sealed record BadNoise(Trial Told, Trial Right, string Detail)
{
    /// <summary>The noise is white, with a variance of 1.</summary>
    private const double Step = 50, Density = 2 * Step, Snr = 100;

    private const int Samples = 2000;

    public static BadNoise Make(NoiseTrouble trouble, int seed)
    {
        var random = new RandomStream(seed, $"{trouble}");
        double LogUniform(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        var strength = LogUniform(0.03, 3);
        var trial = Source(trouble == NoiseTrouble.MissingHarmonic ? 0.1 * strength : 0, seed);
        var signal = Series(trial.Accurate(trial.Truth), trial);
        double[][] noise = [random.Gaussians(Samples), random.Gaussians(Samples)];
        var stretch = new SampleRange(0, (int)LogUniform(2, 400)).Shifted(200 + random.Index(1000));
        StatedGap[] Gap(SampleRange range) => [new(new(range.Start * Step, range.Count * Step))];
        double[][] Sum() => [signal[0] + noise[0], signal[1] + noise[1]];
        BadNoise Job(double[][] data, NoiseChoice right, string detail, StatedGap[] gaps = null, double[][] undamaged = null) => new(
            Observed(trial, data, trouble == NoiseTrouble.EstimatedNoise ? new NamedNoise(NamedNoise.Welch) : Flat(1), [], isChecked: true),
            Observed(trial, undamaged ?? data, right, gaps ?? [], isChecked: false),
            detail);

        switch (trouble)
        {
            case NoiseTrouble.LouderInABand:
                var low = 2e-3 + 1e-3 * random.Uniform();
                var band = Table([1e-5, low, 1.01 * low, 1.3 * low, 1.31 * low, 0.01], [1, 1, 1 + strength, 1 + strength, 1, 1]);
                noise = Array.ConvertAll(noise, one => Filtered(one, f => f > low && f < 1.305 * low ? Math.Sqrt(1 + strength) : 1));
                return Job(Sum(), band, $"{1 + strength:G3} times from {low:G2} Hz");
            case NoiseTrouble.LouderForAWhile:
                // The amplitude rises over a fifth of the data, and falls over the next.
                var peak = (0.2 + 0.6 * random.Uniform()) * Samples * Step;
                var louder = 1 + 2 * strength;
                double[] times = [-1e6, peak - 2e4, peak, peak + 2e4, 1e6];
                double Gain(int j) => 1 + (Math.Sqrt(louder) - 1) * Math.Max(0, 1 - Math.Abs(j * Step - peak) / 2e4);
                noise = Array.ConvertAll(noise, one => one * ArrayAlgebra.Tabulate(Samples, Gain));
                var changing = Table([.. times.SelectMany(_ => new[] { 1e-5, 0.01 })], [1, 1, 1, 1, louder, louder, 1, 1, 1, 1]);
                return Job(Sum(), changing with { TimeSeconds = [.. times.SelectMany(t => new[] { t, t })] }, $"{louder:G3} times");
            case NoiseTrouble.SharedChannels:
                // The second channel's signal lags by a quarter cycle. Noise that does so too is 1 + ρ times as strong along it.
                var shared = strength / 3;
                noise[1] = shared * Filtered(noise[0], _ => -Complex.ImaginaryOne) + Math.Sqrt(1 - shared * shared) * noise[1];
                return Job(Sum(), Flat(1 + shared), $"a correlation of {shared:G2}");
            case NoiseTrouble.ZeroPadding:
                var zeros = new SampleRange(0, stretch.Count).Shifted(seed % 2 == 0 ? stretch.Start : 0);
                return Job(Changed(Sum(), zeros, (_, _) => 0), Flat(1), $"{zeros.Count} zeros from sample {zeros.Start}", Gap(zeros));
            case NoiseTrouble.FilledInStretch:
                var filled = Changed(
                    Sum(), stretch, (samples, share) => (1 - share) * samples[stretch.Start - 1] + share * samples[stretch.End]);
                return Job(filled, Flat(1), $"{stretch.Count} samples on a line", Gap(stretch));
            case NoiseTrouble.UnstatedDrift:
                var drift = ArrayAlgebra.Tabulate(Samples, j => Math.Pow(10 * strength, 2) * Math.Sin(3.0 * j / Samples + seed));
                return Job([.. Sum().Select(one => one + drift)], Flat(1), $"{Math.Pow(10 * strength, 2):G2}σ", undamaged: Sum());
            default:
                return Job(Sum(), Flat(1), trouble == NoiseTrouble.MissingHarmonic ? $"of SNR {10 * strength:G2}" : "white");
        }
    }

    /// <summary>The outcome, and its divergence from the right posterior if it is trusted.</summary>
    public (Outcome Outcome, double? Divergence) Judge()
    {
        var outcome = Told?.Run() ?? new Outcome(Verdict.Failed, "It was refused as bad input.", 0, 0);
        var right = new BadJob(Right, [(Right.Accurate, _ => true)], Detail);
        return (outcome, outcome.Verdict == Verdict.Trusted ? JensenShannon.Of(right.Reference(), outcome.Samples).Largest : null);
    }

    /// <summary>The small inspiral, faded out towards the band's edges and scaled to this noise.</summary>
    /// <param name="harmonic">The share of it that the accurate model adds at another time.</param>
    private static Trial Source(double harmonic, int seed)
    {
        var plain = Injection.SmallInspiral.AtTruth().With(new JobSettings { Seed = seed, MaxAccurateCalls = 50 });
        var (templates, bins) = (plain.Job.Templates, plain.Job.Templates.Grid.Bins);
        Complex[] Faded(Complex[] spectrum, double scale) =>
            [.. spectrum.Select((bin, i) => scale * Math.Min(1, Math.Min(i % bins, bins - i % bins) / 30.0) * bin)];
        var power = Faded(plain.Accurate(plain.Truth), 1).Sum(bin => Math.Pow(bin.Magnitude, 2));
        var scale = Snr / Math.Sqrt(4 * power / (Samples * Step * Density));
        var approximate = new FunctionGenerator(point =>
        {
            var spectrum = new Complex[2 * bins];
            templates.Approximate.Generate(point, spectrum);
            return Faded(spectrum, scale);
        });
        return plain with
        {
            Job = plain.Job with { Templates = templates with { Approximate = approximate } },
            Accurate = point =>
                [.. Faded(plain.Accurate(point), scale).Select((bin, i) => bin * (1 + harmonic * Complex.Exp(new(0, 2 * i))))],
        };
    }

    private static Trial Observed(Trial trial, double[][] data, NoiseChoice noise, StatedGap[] gaps, bool isChecked)
    {
        var templates = trial.Job.Templates;
        var table = new DataTable([new("time_s", ArrayAlgebra.Tabulate(Samples, j => j * Step)), new("I", data[0]), new("II", data[1])]);
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json())) with
        {
            Band = new(templates.Grid.LowHz, templates.Grid.HighHz),
            Noise = noise,
            Gaps = gaps,
        };
        Trial With(Observation seen) => trial with
        {
            Job = trial.Job with { Templates = templates with { Whitening = seen.Whitening }, Data = seen.WhitenedData() },
        };

        // The search that gives the estimate knows the signal, and takes the noise as white.
        var start = CandidateSearch.BestFit(
            With(Observation.From(table, candidate with { Noise = Flat(1) })).Job, trial.Accurate(trial.Truth), Trial.Bench());
        var expected = new Complex[2 * templates.Grid.Bins];
        templates.Approximate.Generate(start, expected);
        var observation = Observation.From(table, candidate, _ => expected);
        var isRefused = false;
        try
        {
            NoiseCheck.Require(observation, () => expected);
        }
        catch (InvalidInputException)
        {
            isRefused = isChecked;
        }

        return isRefused ? null : With(observation).WithEstimate(start);
    }

    private static double[][] Series(Complex[] spectrum, Trial trial) =>
        [.. spectrum.Chunk(spectrum.Length / 2).Select(bins => TimeSeriesTransform.ToSamples(bins, trial.Job.Templates.Grid, Samples))];

    private static double[] Filtered(double[] samples, Func<double, Complex> gain)
    {
        var grid = new FrequencyGrid(Samples * Step, 1, Samples / 2 - 1);
        var bins = new Complex[grid.Bins];
        TimeSeriesTransform.ToSpectrum(samples, new(0, Step, 0), grid, bins);
        return TimeSeriesTransform.ToSamples([.. bins.Select((bin, k) => gain(grid.FrequencyHz(k)) * bin)], grid, Samples);
    }

    private static double[][] Changed(double[][] data, SampleRange range, Func<double[], double, double> value) =>
        Array.ConvertAll(data, samples => ArrayAlgebra.Tabulate(
            Samples, j => j >= range.Start && j < range.End ? value(samples, (j + 1.0 - range.Start) / (range.Count + 1)) : samples[j]));

    private static TabulatedNoise Flat(double level) => Table([1e-5, 0.01], [level, level]);

    private static TabulatedNoise Table(double[] frequencies, double[] levels) =>
        new(frequencies, new Dictionary<string, double[]> { [TabulatedNoise.EveryChannel] = Density * levels }, null);
}
