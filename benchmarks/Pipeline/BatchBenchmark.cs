using System.Diagnostics;
using System.Text.Json;
using Wavemend.Benchmarks.Frame;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>What more Trainers gain on one job's batch. The calls sleep, so it needs no more cores than one.</summary>
internal sealed class BatchBenchmark : IBenchmark
{
    private const int Calls = 12, Trainers = 4;
    private const double PauseSeconds = 5;

    /// <summary>The recipe's calls before its training set: one at the centre, and two for each axis.</summary>
    private const int CallsBefore = 5;

    /// <summary>A grid of 4 by 4 without its corners.</summary>
    private const string Design = """{ "design": "grid", "points": 16, "truncation_radius": 1.585 }""";

    public string Name => "pipeline-batch";

    public string Page => "operations.md";

    public Table Run(Peers peers)
    {
        using var site = new TrainerSite(peers);
        site.Start("trainer");
        var alone = Seconds(site);
        Enumerable.Range(1, Trainers - 1).ToList().ForEach(_ => site.Start("trainer"));

        // The first batch has every new Trainer start its model.
        Seconds(site);
        var together = Seconds(site);
        return new Table(
                $"One job's batch of {Calls} calls that sleep {PauseSeconds} s each. {TrainerSite.Description}",
                "1 Trainer (s)",
                $"{Trainers} Trainers (s)",
                "speed-up")
            .Row(alone, together, alone / together);
    }

    /// <summary>From the batch's requests until its last call is stored.</summary>
    private static double Seconds(TrainerSite site)
    {
        var options = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(Design)!;
        var job = site.Send(site.NewJob(PauseSeconds, CallsBefore) with { Recipe = "paper", RecipeOptions = options });
        site.Until(() => job.IsFinished || job.ReadOpenCalls().Exists(call => call.Number == CallsBefore));
        var clock = Stopwatch.StartNew();
        site.Until(() => job.IsFinished || job.ReadOpenCalls().Exists(call => call.Number == CallsBefore + Calls - 1));
        site.Until(() => job.IsFinished || site.Store.List(job.Calls).Count >= CallsBefore + Calls);
        var seconds = job.IsFinished ? throw new PeerException("The job failed. Give a Python with numpy and pyarrow.") : clock.Elapsed;
        site.Cancel(job);
        site.Until(() => site.Store.List(new("leases")).Count == 0);
        Thread.Sleep(TimeSpan.FromSeconds(PauseSeconds));
        return seconds.TotalSeconds;
    }
}
