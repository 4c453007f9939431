using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Files;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;

namespace Wavemend.Benchmarks.Jobs;

/// <summary>
/// emcee samples the accurate likelihood. FEW would take half a day, so the built-in model answers and FEW sets the price.
/// </summary>
internal sealed class EmceeBenchmark : IBenchmark
{
    private const int Samples = 10_000;

    public string Name => "emcee";

    public Table Run(Peers peers)
    {
        var (calls, autocorrelation) = Sample(peers, new ReferenceCase("paper"));
        var (ours, _, _, few) = InferBenchmark.Measure(peers);
        var table = new Table(
            $"emcee on the paper's case, started inside the posterior. Its autocorrelation time is {autocorrelation:F0} steps.",
            "answer", "accurate calls", "hours", "times `infer`");
        Table Row(string answer, double count) => table.Row(answer, count, count * few / 3600, count * few / ours);
        Row("the shortest chain that emcee accepts: 50 autocorrelation times", calls);
        return Row($"{Samples:N0} independent samples, as `infer` gives", Samples * autocorrelation);
    }

    private static (double Calls, double Autocorrelation) Sample(Peers peers, ReferenceCase known)
    {
        var logDensity = AccurateLogDensity(known);
        var start = peers.Start(peers.Python, [Repository.PathTo("benchmarks/Jobs/emcee_chain.py"), known.PathTo("posterior.npz")]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using var emcee = Process.Start(start)!;
        while (emcee.StandardOutput.ReadLine() is { } line)
        {
            if (line.Split(' ') is ["done", var calls, var autocorrelation])
            {
                return (double.Parse(calls, CultureInfo.InvariantCulture), double.Parse(autocorrelation, CultureInfo.InvariantCulture));
            }

            emcee.StandardInput.WriteLine(string.Join(' ', Threads.Map(JsonSerializer.Deserialize<double[][]>(line)!, logDensity)));
        }

        throw new PeerException("emcee_chain.py failed. Give a Python that has emcee with --python.");
    }

    private static Func<double[], double> AccurateLogDensity(ReferenceCase known)
    {
        var given = CandidateReader.Read(JsonSerializer.SerializeToUtf8Bytes(known.Candidate()));
        var candidate = given with { Approximate = given.Accurate };
        using var catalogue = new ModelCatalogue();
        var job = JobPlan.Of(candidate, catalogue)
            .Assemble(Observation.From(DataFile.Read(known.Data, "data", default, null), candidate))
            .Job;
        var space = new WaveformSpace(job.Templates, Trial.Bench());
        var data = job.Data;
        return point => space.Parameters.Prior.Contains(point)
            ? -space.Approximate.At(point).SquaredDistanceTo(data) / 2
            : double.NegativeInfinity;
    }
}
