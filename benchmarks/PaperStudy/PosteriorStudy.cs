using System.Text.Json;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Paper;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Regression;

namespace Wavemend.Benchmarks.PaperStudy;

/// <summary>Sec. III B, E and G: two iterations of the recipe in noise, with the paper's nugget and derived factors.</summary>
internal sealed class PosteriorStudy(StudySource source, Figures figures, Table table)
{
    private const double Nugget = 0.01;

    /// <summary>Accurate calls on the accurate posterior, by which the two metrics are compared.</summary>
    private const int TestCalls = 32;

    /// <summary>A posterior that leaves its chart gets this many steps of true calls: enough to show where it goes.</summary>
    private const int DirectSteps = 100;

    private readonly PaperRecipe recipe = new();
    private readonly double[] data = source.Trial.Job.Data;

    private readonly Job job = source.Trial.Job with
    {
        Settings = new() { RecipeOptions = new Dictionary<string, JsonElement> { ["nugget"] = JsonSerializer.SerializeToElement(Nugget) } },
    };

    public void Run()
    {
        var accurate = Uncorrected(source.Trial.Exact.Space, source.Trial.Truth);
        var approximate = Uncorrected(source.Space, source.Trial.Job.Start);
        table.Row("approximate posterior: distance from the accurate one", "over 3σ", $"{Distance(accurate, approximate):G3}σ");

        var first = recipe.Train(job, TrainingRequest.First, null, source, source.Bench);
        var firstPosterior = Sample(first, LikelihoodKind.NoiseCorrected, accurate, "first posterior", "slightly shifted");
        var second = recipe.Train(job, (TrainingRequest)recipe.Evaluate(job, first, source.Bench), first, source, source.Bench);
        var secondPosterior = Sample(second, LikelihoodKind.NoiseCorrected, accurate, "second posterior", "almost exact");
        figures.Posteriors("paper-posteriors", accurate, [("first", firstPosterior), ("second", secondPosterior)], approximate);

        var basePosterior = Sample(second, LikelihoodKind.Base, accurate, "the same with the base likelihood", "driven by σ²");
        figures.Posteriors("paper-likelihoods", accurate, [("base", basePosterior), ("noise-corrected", secondPosterior)], null);
        var processes = Array.ConvertAll([first, second], model => PaperState.From(model.Arrays).Process);
        foreach (var (name, process) in Enumerable.Zip(["first", "second"], processes))
        {
            var factors = string.Join(", ", process.Region.Factors.Select(factor => $"{factor:G2}"));
            table.Row($"factors of the {name} training set", string.Join(", ", PaperOptions.PublishedFactors), factors);
            table.Row($"rank of the {name} training set", "", process.Basis.Count);
        }

        CompareMetrics(processes[0], accurate);
    }

    /// <summary>How far apart two posteriors' means are, in the σ of the first.</summary>
    private static double Distance(double[][] reference, double[][] samples) =>
        PrincipalAxes.Of(reference.Columns())!.Project(samples.Columns()).Select(column => column.Average()).ToArray().Norm;

    /// <summary>A model's own posterior, through a chart that is checked against true calls.</summary>
    private double[][] Uncorrected(WaveformSpace space, double[] start)
    {
        var model = new CorrectedModel(space, new NoCorrection());
        var posterior = new Posterior(model, data, Peak.Find(model, data, start, nearby: null), Posterior.NoiseCorrected(0));
        var chart = new ChartSite(posterior.Peak.Centre, posterior.Peak.Frame).Open(space, posterior.Data, seed: 0);
        return new PosteriorSampler(chart, new RandomStream(0, "reference")).Rough(posterior, job.Settings.Samples, null).Points;
    }

    private double[][] Sample(ErrorModel model, LikelihoodKind kind, double[][] accurate, string name, string published)
    {
        using var evaluation = new PaperEvaluation(job, model, source.Bench);
        var draws = evaluation.Sample(kind, DirectSteps);
        double[][] samples = [.. draws.Samples.Select(sample => sample.Parameters)];
        var found = $"{Distance(accurate, samples):G2}σ off, JS {JensenShannon.Of(accurate, samples).Largest:G2}, "
            + $"σ² {draws.Samples.Average(sample => sample.Variance):G2}{(draws.Chain.Converged ? "" : ", not converged")}";
        source.Say($"{name}: {found}");
        table.Row(name, published, found);
        return samples;
    }

    private void CompareMetrics(DifferenceProcess trained, double[][] accurate)
    {
        source.Say("Training with each metric");
        var known = trained.Model;
        double[][] outputs = [.. known.Points.Select((point, i) => known.Mean(point) + Nugget * known.Weights.Column(i))]; // C = K·K⁻¹C
        var calls = Threads.Map(accurate[..TestCalls], point => (point, source.Call(point).Waveform));
        foreach (var (metric, published) in new[] { (KernelMetric.Diagonal, "as good, and cheaper"), (KernelMetric.Full, "") })
        {
            var tried = new List<double>();
            var model = new KernelFit(metric, LinearSolver.Cholesky, Nugget).Train(
                source.Space.Device, known.Points, outputs, DifferenceProcess.StartingLengths(trained.Region),
                (_, value) => tried.Add(value), default);
            var process = new DifferenceProcess(trained.Region, model, trained.Mean, trained.Basis);
            var error = HeldOutError.Measure(new CorrectedModel(source.Space, process), data, calls, TestCalls);
            table.Row(
                $"first training set, {metric.ToString().ToLowerInvariant()} metric",
                published,
                $"waveform error {error.Waveform:G2}, ln Z {tried.Max():N0}, {tried.Count} steps");
        }
    }
}
