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
    /// <summary>A file's time stamp may lag the clock by a tick of the kernel.</summary>
    private const double StampSeconds = 0.02;

    [Fact]
    public Task ShortStorm_ChangesNoResult() => WeatherAsync(jobs: 8, kills: 4);

    [Fact(Explicit = true)]
    public Task FullStorm_ChangesNoResult() => WeatherAsync(jobs: 200, kills: 50);

    /// <summary>Needs that release's command: see "Under faults" in docs/operations.md.</summary>
    [Fact(Explicit = true)]
    public void FirstReleasesWorkers_ReplacedInMidJob_LoseNoJob()
    {
        const int Jobs = 12;
        string[] kinds = ["trainer", "evaluator", "ingest"];
        var release = Environment.GetEnvironmentVariable("FIRST_RELEASE");
        Assert.True(File.Exists(release), "Set FIRST_RELEASE to the path of the command wavemend, built from commit 85ab67f.");
        using var site = new Site(pauseSeconds: 0.5, maxCrashes: 4);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        Array.ForEach(kinds, kind => site.Start(kind, 0, release));
        site.Client.Send(SmallJob.Parts(), patience.Token);
        Enumerable.Range(0, Jobs).ToList().ForEach(number => site.Client.Send(Site.Job(number, "small"), patience.Token));

        // As in a rolling upgrade, each new worker runs beside the old one for a while.
        foreach (var kind in kinds)
        {
            void AwaitCalls(int count) => Assert.True(Site.Within(TimeSpan.FromMinutes(3), () => site.Calls.Count >= count), site.Logs);
            AwaitCalls(site.Calls.Count + (kind == "trainer" ? 32 : 4));
            site.Start(kind, 1);
            AwaitCalls(site.Calls.Count + 8);
            site.Stop(kind, 0, kind == "evaluator" ? "KILL" : "TERM");
        }

        var results = site.Client.Read(Topic.Results, ResultMessage.Read, follow: true, patience.Token)
            .Select(message => message.Content.Result).DistinctBy(result => result.Job).Take(Jobs).ToList();
        Assert.All(results, result => Assert.True(result.Verdict == Verdict.Trusted, result.Reason));
        Assert.Empty(site.Client.Read(Topic.DeadLetters, DeadLetter.Read, follow: false, patience.Token));
        output.WriteLine($"{Jobs} jobs used {results.Sum(result => result.AccurateCalls)} calls, and {site.Calls.Count} were made.");
        Assert.InRange(site.Calls.Count - site.Calls.DistinctBy(call => $"{call.Job} {string.Join(' ', call.Point)}").Count(), 0, 8);

        // The embedded broker takes no more commits for these groups, so a new Trainer reads every request again. It must repeat none.
        var (made, next) = (site.Calls.Count, Site.Job(Jobs, "small"));
        site.Replace("trainer", 1, "TERM");
        var last = site.Client.Run(next, patience.Token).Result;
        Assert.Equal((Verdict.Trusted, made + last.AccurateCalls), (last.Verdict, site.Calls.Count));
    }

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

        // A Trainer has one call in flight. Neither scaling, SIGTERM nor an outage may cost one.
        Assert.InRange(stormy.Calls.Count - calm.Calls.Count, storm.KillsInsideCalls, kills);
        output.WriteLine($"{verifier.Output.Trim()}; {kills} SIGKILLs, {storm.KillsInsideCalls} of them inside a held call; "
            + $"{storm.Terminations} SIGTERMs; {storm.Scalings} changes of scale; {storm.Outages} outages of each kind; "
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
            site.Calls, call => Assert.InRange(call.Time, 0, stored[$"{call.Job} {string.Join(' ', call.Point)}"].Max() + StampSeconds));
    }
}
