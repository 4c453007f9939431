using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Messages;
using Wavemend.Fixtures;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Outside.Tests.Pipeline;

public class FaultTests(ITestOutputHelper output)
{
    /// <summary>Two Trainers may overlap for a moment in a rebalance. A restarted one comes much later than this.</summary>
    private const double OverlapSeconds = 3;

    [Fact]
    public Task ShortStorm_ChangesNoResult() => WeatherAsync(jobs: 8, kills: 4);

    [Fact(Explicit = true)]
    public Task FullStorm_ChangesNoResult() => WeatherAsync(jobs: 200, kills: 50);

    [Fact]
    public void Job_ThatKillsItsWorkers_FailsAndLetsTheNextOneRun()
    {
        using var site = new Site(pauseSeconds: 600, maxCrashes: 2);
        var (killer, next) = (Site.Job(0, "small"), Site.BuiltInJob);
        site.Start("serve");
        site.Client.Send(SmallJob.Parts(), TestContext.Current.CancellationToken);
        site.Client.Send(killer, TestContext.Current.CancellationToken);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(8));

        foreach (var attempt in new[] { 1, 2 })
        {
            Assert.True(Site.Within(TimeSpan.FromMinutes(3), () => site.Calls.Count == attempt), site.Logs);
            site.Replace("serve", 0, "KILL");
        }

        var failed = site.Client.Read(Topic.Results, ResultMessage.Read, follow: true, patience.Token).First().Content.Result;
        Assert.Equal(killer.JobId(), failed.Job);
        Assert.StartsWith("2 workers in a row died", failed.Reason);
        Assert.Equal(next.Samples, site.Client.Run(next, patience.Token).Result.Samples);
    }

    [Fact]
    public void Broker_WhoseOwnThreadIsSignalled_KeepsItsMessages()
    {
        using var site = new Site(pauseSeconds: 0, maxCrashes: 1);
        site.Client.Send(SmallJob.Parts(), TestContext.Current.CancellationToken);

        site.SignalBrokersOwnThread("CONT");

        Assert.Equal(3, site.Client.Read(Topic.Segments, Segment.Read, follow: false, TestContext.Current.CancellationToken).Count());
    }

    private async Task WeatherAsync(int jobs, int kills)
    {
        using Site calm = new(pauseSeconds: 0, maxCrashes: 1), stormy = new(pauseSeconds: 0.1, maxCrashes: 10);
        var storm = new Storm(stormy, jobs, kills, seed: 1);
        calm.Start("serve");
        storm.SendCalmly(calm);

        storm.Blow();

        var script = Repository.PathTo("tests/Outside.Tests/Pipeline/verify.py");
        var verifier = await ChildProcess.RunAsync(Installed.Tool("python", "bin/python"), script, calm.Brokers, stormy.Brokers, "300");
        Assert.True(verifier.ExitCode == 0, $"{verifier.Error}\n{stormy.Logs}");
        Assert.StartsWith($"{jobs} jobs", verifier.Output);
        AssertNoStoredCallWasRepeated(stormy);

        // A Trainer has one call in flight, and an outage takes the partitions of both.
        Assert.InRange(stormy.Calls.Count - calm.Calls.Count, storm.KillsInsideCalls, kills + 4 * storm.Outages);
        output.WriteLine($"{verifier.Output.Trim()}; {kills} SIGKILLs, {storm.KillsInsideCalls} of them inside a held call; "
            + $"{storm.Terminations} SIGTERMs; {storm.Outages} outages of each kind; "
            + $"{stormy.Calls.Count} calls against {calm.Calls.Count}");
    }

    private static void AssertNoStoredCallWasRepeated(Site site)
    {
        using var store = new FolderStore(site.Store);
        var stored = (
            from job in StoredJob.AllIn(store, StoredJob.Results).Select(entry => entry.Job)
            from entry in store.List(job.Calls)
            select (
                Call: $"{job.FindCandidate().Id} {string.Join(' ', store.Require(entry.Key, CallTables.ReadRecord).Call.Point)}",
                entry.Written))
            .ToLookup(entry => entry.Call, entry => entry.Written.ToUnixTimeMilliseconds() / 1e3);

        Assert.NotEmpty(site.Calls);
        Assert.All(
            site.Calls, call => Assert.InRange(call.Time, 0, stored[$"{call.Job} {string.Join(' ', call.Point)}"].Max() + OverlapSeconds));
    }
}
