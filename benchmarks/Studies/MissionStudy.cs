using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Pipeline;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;

namespace Wavemend.Benchmarks.Studies;

/// <summary>Runs <c>demo --mission</c>, and scores its samples against the accurate model's own posterior.</summary>
/// <remarks>
/// That posterior is sampled directly, with a true accurate call for each point and no correction. The points come from a Gaussian
/// that is wider than the demo's samples, and importance weights take that Gaussian out again: an error in the demo would only make
/// them uneven, which the table shows.
/// </remarks>
internal sealed class MissionStudy : IBenchmark
{
    private const int Calls = 6000;
    private const double Widening = 1.1;

    public string Name => "mission";

    public string Page => "tdi.md";

    public Table Run(Peers peers)
    {
        using var run = new InferRun(peers, ["demo", "--mission"]);
        using var catalogue = new ModelCatalogue();
        using var device = new CpuDevice();
        var (data, candidate, _) = new MissionDemo().Simulate(catalogue, Workbench.Local(device));
        var plan = JobPlan.Of(candidate, catalogue);
        var job = plan.Assemble(plan.Observe(data));

        var samples = NumberTable.Read(run.Samples);
        var (points, logProposals) = Propose([.. plan.Parameters.Select(parameter => samples.Column(parameter.Name))]);
        var weights = new ImportanceWeights([.. Threads.Map(points, point => LogPosterior(job, point)).Zip(logProposals, (p, q) => p - q)]);
        var direct = new NumberTable(
            [.. plan.Parameters.Select(parameter => parameter.Name)], [.. weights.Resample(4 * Calls, 0.5).Select(i => points[i])]);
        var divergence = JensenShannon.Of(direct, samples).Largest;
        return new Table(
            $"`demo --mission`, against {Calls:N0} weighted calls of the accurate model, worth {weights.EffectiveCount:N0} samples.",
            "verdict", "accurate calls", "largest JS", "peak MB", "processor, s")
            .Row(run.Verdict, run.AccurateCalls, divergence, run.Megabytes, run.ProcessorSeconds);
    }

    private static (double[][] Points, double[] LogDensities) Propose(double[][] columns)
    {
        var means = Array.ConvertAll(columns, column => column.Average());
        var centred = Matrix<double>.Build.DenseOfRowArrays(columns.Zip(means, (column, mean) => Array.ConvertAll(column, x => x - mean)));

        // The samples' own QR keeps the narrow directions, which their covariance would lose to rounding.
        var factor = Widening / Math.Sqrt(centred.ColumnCount) * centred.Transpose().QR().R.Transpose();
        var random = new RandomStream(0, "proposals");
        var units = ArrayAlgebra.Tabulate(Calls, _ => random.Gaussians(means.Length));
        return (Array.ConvertAll(units, unit => means + factor * unit), Array.ConvertAll(units, unit => -unit.NormSquared / 2));
    }

    private static double LogPosterior(AssembledJob job, double[] point)
    {
        var spectrum = new Complex[job.Layout.SpectrumLength];
        job.Accurate.Generate(point, spectrum);
        var logPrior = job.Plan.Parameters.Zip(point, (parameter, value) => parameter.Prior.LogDensity(value)).Sum();
        return logPrior - job.Job.Templates.Whitening.Whiten(spectrum).SquaredDistanceTo(job.Job.Data) / 2;
    }
}
