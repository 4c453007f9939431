using System.Text.Json;
using Wavemend.Cli.Results;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;

namespace Wavemend.Cli.Tests.Results;

/// <summary>A finished job with Gaussian posteriors of width <see cref="Sigma"/> round 1, and a prior of each kind in turn.</summary>
internal sealed record ExampleJob(string Id, string[] Names, Outcome Outcome)
{
    public const double Sigma = 1e-3;

    /// <summary>Text that would do harm as HTML, as a path, in a terminal or as Spectre's markup.</summary>
    public const string Hostile = "../</title><img src=x onerror=alert(1)><script>document.write(\"x\")</script> &lt; [red]\e[2J σ";

    public static readonly Prior[] Priors =
    [
        new UniformPrior(0, 2), new PeriodicPrior(0, Math.Tau), new LogUniformPrior(0.1, 10),
        new SinePrior(0, Math.PI), new CosinePrior(-Math.PI / 2, Math.PI / 2), new NormalPrior(1.1, 0.2, 0.9, 3),
        new PowerLawPrior(0.5, 4, 2), new TablePrior([0, 1, 3], [0, 4, 1]),
    ];

    public JobResult Result => JobResult.From(
        Id,
        "0123456789abcdef0123456789abcdef",
        Outcome,
        [.. Names.Select((name, j) => new FreeParameter(new(name, -10, 10), Priors[j % Priors.Length]))],
        [.. Names.Select(_ => 1.25)],
        new() { Seed = 7, Accurate = Model, Approximate = Model, Fixed = new Dictionary<string, double> { ["tilt"] = 0.8 } },
        Names.ToDictionary(name => name, _ => 1.0));

    private ModelProvenance Model =>
        new("toy", "1", new Dictionary<string, JsonElement> { ["note"] = JsonSerializer.SerializeToElement(Id) });

    /// <param name="bias">How far the approximate posterior lies below the corrected one in the first parameter, in σ.</param>
    public static ExampleJob Of(int parameters, double bias = 110, int samples = 2000)
    {
        var random = new RandomStream(0, nameof(ExampleJob));
        double[] Sample(double shift) => [.. random.Gaussians(parameters).Select((z, j) => 1 + Sigma * (j == 0 ? z + shift : z))];
        double[][] Draw(double shift) => [.. Enumerable.Range(0, samples).Select(_ => Sample(shift))];

        return new("source-1", [.. Enumerable.Range(0, parameters).Select(j => $"p{j}")], new(Verdict.Trusted, "All is well.", 9, 2)
        {
            Samples = Draw(0),
            ApproximateSamples = Draw(-bias),
            Checks = [new("waveform_error", 0.01, 0.25, "How far the waveforms were off.")],
            Sampler = "chart",
            Snr = 100,
            Evidence = new(-1000.5, 0.02, -6000),
        });
    }

    /// <summary>The job with hostile text wherever a user or a model can put text.</summary>
    public ExampleJob WithHostileText() => new(
        Hostile,
        [Hostile, .. Names[1..]],
        Outcome with { Reason = Hostile, Sampler = Hostile, Checks = [new(Hostile, double.NaN, 1, Hostile)] });

    public void WriteTo(string folder) => ResultFolder.Write(folder, Result, Outcome.Samples, Outcome.ApproximateSamples);
}
