using System.Diagnostics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Files;
using Wavemend.Cli.Operations;
using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>
/// What the pipeline adds to one job. A new <c>infer</c> process spends most of a small job's time on compiling, which a running worker
/// has behind it, so the two are also compared warm.
/// </summary>
internal sealed class OverheadBenchmark : IBenchmark
{
    private const int WarmJobs = 21;
    private const int Commands = 5;

    public string Name => "pipeline-overhead";

    public string Page => "operations.md";

    public Table Run(Peers peers)
    {
        var parcel = CanaryJob.Make();
        var data = DataTable.Concatenate([.. parcel.Segments.Select(segment => segment.Table)]);
        using var site = new WorkerSite(parcel, "0,1");
        site.WarmUp();
        Enumerable.Range(0, WorkerSite.WarmUpJobs).ToList().ForEach(_ => Infer(parcel, data));
        var (piped, alone) = (MedianSeconds(WarmJobs, _ => site.RunQueue(1)), MedianSeconds(WarmJobs, _ => Infer(parcel, data)));

        using var folder = new TemporaryFolder();
        OutputFile.WriteTable(folder.PathTo("data.csv"), data);
        var submitted = MedianSeconds(Commands, seed => RunCommand(folder, parcel, seed, ["submit", .. site.Flags]));
        var inferred = MedianSeconds(Commands, seed => RunCommand(folder, parcel, seed, ["infer", "--device", "cpu"]));
        return new Table($"One canary job, median seconds. {WorkerSite.Description}", "measure", "pipeline", "infer", "added")
            .Row("warm, from the data to the result", piped, alone, piped - alone)
            .Row("the whole command, with --out", submitted, inferred, submitted - inferred);
    }

    private static void Infer(Parcel parcel, DataTable data)
    {
        using var folder = new TemporaryFolder();
        using var state = new ResumeFolder(folder.Root);
        using var catalogue = new ModelCatalogue();
        new LocalJob(data, parcel.Candidate!, catalogue).Run(state, Trial.Bench());
    }

    private static void RunCommand(TemporaryFolder folder, Parcel parcel, int seed, string[] command)
    {
        File.WriteAllBytes(folder.PathTo("candidate.json"), CanaryJob.Anew(parcel.Candidate!, int.MaxValue - seed).ToJson());
        string[] input = ["--data", "data.csv", "--candidate", "candidate.json", "--seed", $"{seed}", "--out", $"{command[0]}-{seed}"];
        var start = new ProcessStartInfo(ChildProcess.Wavemend, [.. command, .. input]) { WorkingDirectory = folder.Root };
        var run = ChildProcess.RunAsync(start).Result;
        if (run.ExitCode != 0)
        {
            throw new InvalidOperationException(run.Output + run.Error);
        }
    }

    private static double MedianSeconds(int count, Action<int> job) => Enumerable.Range(0, count).Select(number =>
    {
        var clock = Stopwatch.StartNew();
        job(number);
        return clock.Elapsed.TotalSeconds;
    }).Order().ElementAt(count / 2);
}
