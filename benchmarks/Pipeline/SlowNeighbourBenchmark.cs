using Wavemend.Benchmarks.Frame;
using Wavemend.Runtime.Sharing;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>What one job with long calls costs the cheap jobs beside it. These are clock times, so they need a quiet machine.</summary>
internal sealed class SlowNeighbourBenchmark : IBenchmark
{
    private const int Jobs = 32;
    private const double PauseSeconds = 120;

    /// <summary>Those before the job's first batch.</summary>
    private const int QuickCalls = 2;

    public string Name => "pipeline-slow-neighbour";

    public string Page => "operations.md";

    public Table Run(Peers peers)
    {
        using var site = new TrainerSite(peers);
        site.Start("trainer");
        site.Start("trainer");
        site.Run(2 * Jobs);
        var slow = site.Send(site.NewJob(PauseSeconds, QuickCalls));

        // The worst moment: both Trainers have just begun one of its calls.
        site.Until(() => slow.ReadProgress().Iteration == 1 && OpenWork.Holdings(site.Store)[slow.Id].Count(IsCall) == 2);
        var beside = site.Run(Jobs);
        var sameModel = site.Run(1, pauseSeconds: 0);

        // The single Trainer goes last, so any warming that is left counts against the two.
        site.Cancel(slow);
        site.StopLastWorker();
        var alone = site.Run(Jobs);
        return new Table($"Cheap jobs beside one whose calls take {PauseSeconds} s. {TrainerSite.Description}", "measure", "value")
            .Row($"{Jobs} cheap jobs alone on 1 Trainer (s)", alone)
            .Row("the same on 2 Trainers that are both in a long call (s)", beside)
            .Row("ratio", beside / alone)
            .Row("then a cheap job of the slow job's own model, whose 2 processes are both taken (s)", sameModel);
    }

    private static bool IsCall(Holding holding) => holding.Item.Model is not null;
}
