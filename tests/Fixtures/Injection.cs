using System.Numerics;
using System.Text.Json;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using Wavemend.Waveforms.Inspiral;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures;

/// <summary>A known source in Gaussian noise, seen through a built-in model with two sets of options.</summary>
/// <param name="Values">The true value of each of the model's parameters, in its order.</param>
/// <param name="Free">The inferred parameters. A null prior is flat over the valid range, or over one period.</param>
internal sealed record Injection(IWaveformModel Model, FrequencyGrid Grid, double[] Values, (string Name, Prior Prior)[] Free)
{
    /// <summary>Five parameters, 600 bins and a signal-to-noise ratio of some hundreds: a whole job takes about a second.</summary>
    public static Injection SmallInspiral { get; } = new(
        new InspiralModel(),
        new FrequencyGrid(1e5, 200, 600),
        [1e5, 0.16, 9e4, 2, 20],
        [("chirp_mass", null), ("eta", null), ("time", new UniformPrior(8e4, 1e5)), ("phase", null), ("dist", null)])
    {
        ApproximateOptions = """{"tail_weight": 0.99}""",
    };

    public string ApproximateOptions { get; init; } = "{}";

    public string AccurateOptions { get; init; } = "{}";

    public string[] Channels { get; init; } = ["I", "II"];

    /// <summary>Changes the accurate model: it gets the free parameters and the spectrum there.</summary>
    public Func<double[], Complex[], Complex[]> Distort { get; init; } = (_, spectrum) => spectrum;

    public long NoiseSeed { get; init; } = 1;

    /// <summary>The noise's amplitude over what the noise density says.</summary>
    public double NoiseScale { get; init; } = 1;

    /// <summary>The job, with the approximate model's best fit as its estimate.</summary>
    public Trial Prepare()
    {
        var trial = AtTruth();
        return trial.WithEstimate(CandidateSearch.BestFit(trial.Job, trial.Accurate(trial.Truth), Trial.Bench()));
    }

    /// <summary>The job, with the truth as its estimate.</summary>
    public Trial AtTruth()
    {
        int[] places = [.. Free.Select(free => Model.Parameters.Index().Single(parameter => parameter.Item.Name == free.Name).Index)];
        var parameters = places.Zip(Free, (place, free) =>
        {
            var valid = Model.Parameters[place];
            Prior flat = valid.Period is { } period ? new PeriodicPrior(0, period) : new UniformPrior(valid.Low, valid.High);
            return new FreeParameter(valid, free.Prior ?? flat);
        });
        var (undistorted, curve) = (Function(AccurateOptions, places), NoiseCurves.Named(NoiseCurves.Default, Grid.DurationSeconds));
        Complex[] Accurate(double[] point) => Distort(point, undistorted(point));

        double[] truth = [.. places.Select(place => Values[place])];
        double[] densities = [.. Channels.SelectMany(_ => Enumerable.Range(0, Grid.Bins).Select(k => curve(Grid.FrequencyHz(k))))];
        var whitening = new StationaryWhitening(Grid, densities);
        var noise = whitening.Colour(new RandomStream(NoiseSeed, "test noise").Gaussians(2 * densities.Length));
        var data = whitening.Whiten([.. Accurate(truth).Zip(noise, (h, n) => h + NoiseScale * n)]);
        var templates = new TemplateFamily([.. parameters], new FunctionGenerator(Function(ApproximateOptions, places)), Grid, whitening);
        return new Trial(new Job(templates, data, truth, new JobSettings()), Accurate, truth);
    }

    private Func<double[], Complex[]> Function(string options, int[] places)
    {
        var generator = Model.Prepare(
            new WaveformSetup(Grid, Channels, JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(options), Values));
        return point =>
        {
            var (all, spectrum) = (Values.ToArray(), GC.AllocateUninitializedArray<Complex>(Channels.Length * Grid.Bins));
            for (var j = 0; j < places.Length; j++)
            {
                all[places[j]] = point[j];
            }

            generator.Generate(all, spectrum);
            return spectrum;
        };
    }
}
