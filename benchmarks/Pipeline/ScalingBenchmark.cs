using System.Diagnostics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Operations;
using Wavemend.Cli.Pipeline;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>What a second worker gains. These are clock times, so they need a quiet machine with Linux.</summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    private const int QueueJobs = 200;

    public string Name => "pipeline-scaling";

    public Table Run(Peers peers)
    {
        var parcel = CanaryJob.Make();

        // One worker is timed before and after the two, on half the queue each time, so that a drift in the machine's speed cancels.
        using WorkerSite one = new(parcel, "0");
        one.WarmUp();
        var alone = Seconds(one, QueueJobs / 2);
        var together = SecondsOfTwo(parcel);
        alone += Seconds(one, QueueJobs / 2);
        return new Table($"A queue of {QueueJobs} canary jobs. {WorkerSite.Description}", "measure", "value")
            .Row("one worker on one core (s)", alone)
            .Row("two workers on two cores (s)", together)
            .Row("speed-up", alone / together);
    }

    private static double SecondsOfTwo(Parcel parcel)
    {
        using WorkerSite two = new(parcel, "0", "1");
        two.WarmUp();
        return Seconds(two, QueueJobs);
    }

    private static double Seconds(WorkerSite site, int jobs)
    {
        var clock = Stopwatch.StartNew();
        site.RunQueue(jobs);
        return clock.Elapsed.TotalSeconds;
    }
}
