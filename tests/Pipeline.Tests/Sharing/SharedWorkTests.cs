using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;

namespace Wavemend.Pipeline.Tests.Sharing;

/// <summary>Any free worker takes any waiting work. Calls are held open at gates, so that nothing here depends on speed.</summary>
[Collection(nameof(Deployment))]
public sealed class SharedWorkTests : IDisposable
{
    private readonly ManualResetEventSlim gate = new();

    private static int CallsOfOneJob => SmallJob.Expected.Result.AccurateCalls;

    private static Candidate Cheap => SmallJob.Candidate with { Accurate = SmallJob.Candidate.Accurate with { Model = "inspiral-spa" } };

    public void Dispose() => gate.Set();

    [Fact]
    public void Batch_OnOnePartition_RunsOnThreeTrainersAtOnceAndGivesTheSameSamples()
    {
        using var pipeline = new Deployment(settings => settings with { Partitions = 1, SweepS = 0.1 });
        var job = new StoredJob(pipeline.Store, SmallJob.Candidate.JobId());
        var inside = 0;
        pipeline.Probe.InCall = _ => Hold(job.ReadProgress().Iteration == 1 && Interlocked.Increment(ref inside) > 0);
        var ingest = pipeline.Start("ingest", "evaluator");
        RunningHost[] trainers = [pipeline.Start("trainer"), pipeline.Start("trainer"), pipeline.Start("trainer")];
        pipeline.SubmitSmallJob();

        Deployment.Until(() => inside == 3 && ingest.Metric("""wavemend_work_items{queue="trainer",state="running"}""") == 3);
        var open = job.ReadOpenCalls().Count;
        Assert.Equal(open - 3, ingest.Metric("""wavemend_work_items{queue="trainer",state="waiting"}"""));
        Assert.Equal($$"""{"trainer":{{open}},"evaluator":0}""", ingest.Get("/work").Text);
        gate.Set();

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfOneJob, pipeline.Probe.Calls);
        Assert.All(
            trainers, trainer => Assert.InRange(trainer.Metric("""wavemend_accurate_calls_total{outcome="ok"}"""), 1, CallsOfOneJob));
        Deployment.Until(() => pipeline.Lag(Topic.TrainingRequests) == 0 && pipeline.Store.List(new("leases")).Count == 0);
    }

    [Fact]
    public void CallWithoutEnd_OnTheOnlyTrainer_HoldsUpNoOtherModelsJob()
    {
        using var pipeline = new Deployment(settings => settings with { Partitions = 1 });
        pipeline.Probe.InCall = number => Hold(number == 3);
        pipeline.Start();
        var slow = pipeline.SubmitSmallJob();
        Deployment.Until(() => pipeline.Probe.Calls == 3);

        pipeline.Send(Cheap);

        Assert.Equal(Verdict.Trusted, pipeline.ResultOf(Cheap.JobId()).Result.Verdict);
        Assert.False(slow.IsFinished);
        Assert.InRange(pipeline.Log.Count($"{slow.Id}: its step makes way"), 1, 2);
        gate.Set();
        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfOneJob, pipeline.Probe.Calls);
        Assert.Equal(0, pipeline.Log.Count("announced again"));
    }

    [Fact]
    public void TwoJobs_ThatWantTheSameCallsAtOnce_PayOnce()
    {
        using var pipeline = new Deployment();
        var twin = SmallJob.Candidate with { Samples = 200 };
        pipeline.Probe.InCall = number => Hold(number == 1);
        pipeline.Start();
        pipeline.Start("trainer");
        StoredJob[] jobs = [pipeline.SubmitSmallJob(), new(pipeline.Store, twin.JobId())];
        pipeline.Send(twin);
        Deployment.Until(() => jobs.All(job => job.ReadOpenCalls().Count == 1));

        gate.Set();

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(Verdict.Trusted, pipeline.ResultOf(twin.JobId()).Result.Verdict);
        Assert.Equal(CallsOfOneJob, pipeline.Probe.Calls);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UrgentCandidate_OvertakesABacklog_AlsoIfItsPriorityIsRaisedLater(bool isRaised)
    {
        using var pipeline = new Deployment();
        var candidates = Enumerable.Range(0, 4).Select(number => Cheap with { Id = $"{number}" }).ToList();
        pipeline.Start("ingest", "evaluator");
        pipeline.Send(SmallJob.Parts());
        List<Candidate> sent = [.. candidates[..(isRaised ? 4 : 3)], candidates[3] with { Priority = 5 }];
        foreach (var (before, candidate) in sent.Index())
        {
            pipeline.Send(candidate);
            Deployment.Until(() => pipeline.Lag(Topic.TrainingRequests) == before + 1);
        }

        pipeline.Start("trainer");

        Assert.All(candidates, candidate => Assert.Equal(Verdict.Trusted, pipeline.ResultOf(candidate.JobId()).Result.Verdict));
        var begun = pipeline.Log.Lines.Select(line => line.Text).Where(text => text.Contains("train begins"));
        Assert.Equal([3, 0, 1, 2], begun.Distinct().Select(text => candidates.FindIndex(candidate => text.Contains(candidate.JobId()))));
    }

    [Fact]
    public void Trainer_CutOffInsideACall_LosesItsLeaseAndOnlyThatCallIsRepeated()
    {
        using var pipeline = new Deployment(settings => settings with { LeaseS = 3, StopGraceS = 0 });
        var view = new FailingStore(pipeline.Store);
        pipeline.Probe.InCall = number => Hold(number == 3 && (view.IsAway = true));
        pipeline.Start("ingest", "evaluator");
        pipeline.Start(view, "trainer");
        pipeline.SubmitSmallJob();
        Deployment.Until(() => view.IsAway);

        var second = pipeline.Start("trainer");

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfOneJob + 1, pipeline.Probe.Calls);
        Assert.Equal(1, second.Metric("wavemend_repeated_calls_total"));
    }

    [Fact]
    public void Trainer_StoppedInsideACallThatOutlastsItsGrace_HandsItBackAtOnceWithNoCrash()
    {
        using var pipeline = new Deployment(settings => settings with { LeaseS = 3600, StopGraceS = 0.2, MaxCrashes = 1, SweepS = 3600 });
        pipeline.Probe.InCall = number => Hold(number == 3);
        pipeline.Start("ingest", "evaluator");
        var first = pipeline.Start("trainer");
        pipeline.SubmitSmallJob();
        Deployment.Until(() => pipeline.Probe.Calls == 3);
        pipeline.Start("trainer");

        first.Stop();

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfOneJob + 1, pipeline.Probe.Calls);
    }

    [Fact]
    public void Sweep_AnnouncesLostCallsAgain_ButNeverWorkThatIsQueuedOrHeld()
    {
        using var pipeline = new Deployment(settings => settings with { SweepS = 0.1, IdleS = 0.1 });
        var ingest = pipeline.Start("ingest", "evaluator");
        var job = pipeline.SubmitSmallJob();
        Deployment.Until(() => ingest.Metric("""wavemend_longest_wait_seconds{queue="trainer"}""") > 1);
        Assert.Equal(1, pipeline.Lag(Topic.TrainingRequests));
        Assert.InRange(ingest.Metric("""wavemend_oldest_job_age_seconds{stage="training"}"""), 1, 3600);

        pipeline.Probe.InCall = number => Hold(number == 3);
        var trainer = pipeline.Start("trainer");
        Deployment.Until(() => pipeline.Probe.Calls == 3);
        trainer.BeginStop();
        gate.Set();
        trainer.Stop();
        Assert.Equal(0, pipeline.Log.Count("announced again"));
        Assert.NotEmpty(job.ReadOpenCalls());
        pipeline.Store.List(new("leases")).ToList().ForEach(entry => pipeline.Store.Delete(entry.Key));
        pipeline.RestartBrokerEmpty();
        pipeline.Start("trainer");

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfOneJob, pipeline.Probe.Calls);
    }

    [Fact]
    public void Garbage_SeenByThreeTrainers_IsOneDeadLetter()
    {
        using var pipeline = new Deployment();
        RunningHost[] trainers = [pipeline.Start("trainer"), pipeline.Start("trainer"), pipeline.Start("trainer")];

        pipeline.Send(Topic.TrainingRequests, [1, 2, 3]);

        Deployment.Until(
            () => pipeline.Lag(Topic.TrainingRequests) == 0 && new Leases(pipeline.Store, Topic.TrainingRequests).List() is []);
        Array.ForEach(trainers, trainer => trainer.Stop());
        Assert.Single(pipeline.Client.Read(Topic.DeadLetters, DeadLetter.Read, follow: false, TestContext.Current.CancellationToken));
    }

    private void Hold(bool isHeld) => Assert.True(!isHeld || gate.Wait(Deployment.Patience));
}
