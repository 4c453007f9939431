using System.Diagnostics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Operations;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>What a second worker gains. These are clock times, so they need a quiet machine with Linux.</summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    private const int QueueJobs = 200;

    public string Name => "pipeline-scaling";

    public string Page => "operations.md";

    public Table Run(Peers peers)
    {
        using var site = new WorkerSite(CanaryJob.Make(), "0", "1");

        // On one core .NET takes some hundreds of jobs to finish optimising, and a worker in service is long past that.
        site.RunQueue(2 * QueueJobs);
        var together = Seconds(site);

        // The single worker goes last, so any warming that is left counts against the speed-up.
        site.StopOneWorker();
        var alone = Seconds(site);
        return new Table($"A queue of {QueueJobs} canary jobs. {WorkerSite.Description}", "measure", "value")
            .Row("one worker on one core (s)", alone)
            .Row("two workers on two cores (s)", together)
            .Row("speed-up", alone / together);
    }

    private static double Seconds(WorkerSite site)
    {
        var clock = Stopwatch.StartNew();
        site.RunQueue(QueueJobs);
        Console.Error.WriteLine($"{QueueJobs} jobs took {clock.Elapsed.TotalSeconds:F1} s.");
        return clock.Elapsed.TotalSeconds;
    }
}
