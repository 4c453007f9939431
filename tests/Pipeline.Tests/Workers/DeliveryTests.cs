using System.Net;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>Faults that must change no result, and cost no accurate call.</summary>
[Collection(nameof(Deployment))]
public class DeliveryTests
{
    private static int CallsOfACalmRun => SmallJob.Expected.Result.AccurateCalls;

    [Theory]
    [InlineData("consumer")]
    [InlineData("classic")]
    public void Call_OutlastsItsLeaseAndThePollIntervalWhileASecondTrainerJoins_RepeatsNoCall(string protocol)
    {
        Dictionary<string, string> kafka = new() { ["group.protocol"] = protocol, ["max.poll.interval.ms"] = "3000" };
        if (protocol == "classic")
        {
            (kafka["session.timeout.ms"], kafka["heartbeat.interval.ms"]) = ("3000", "200");
        }

        using var pipeline = new Deployment(settings => settings with { Kafka = kafka, StopGraceS = 0.5, LeaseS = 3 });
        pipeline.Probe.InCall = number => Thread.Sleep(number == 3 ? 7000 : 0);
        var first = pipeline.Start();
        pipeline.SubmitSmallJob();
        Deployment.Until(() => pipeline.Probe.Calls >= 3);

        pipeline.Start("trainer");

        Assert.Equal(HttpStatusCode.OK, first.Get("/healthz").Status);
        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfACalmRun, pipeline.Probe.Calls);
        Deployment.Until(() => pipeline.Lag(Topic.TrainingRequests) == 0);
    }

    [Fact]
    public void Trainer_StoppedInsideACall_StoresItAndCountsNoCrash()
    {
        using var pipeline = new Deployment(settings => settings with { MaxCrashes = 1 });
        pipeline.Start("ingest", "evaluator");
        var trainer = pipeline.Start("trainer");
        pipeline.Probe.InCall = number => (number == 4 ? trainer : null)?.BeginStop();
        var job = pipeline.SubmitSmallJob();
        Deployment.Until(() => pipeline.Probe.Calls >= 4);

        trainer.Stop();
        Assert.Equal(4, job.ReadProgress().AccurateCalls);
        Assert.Empty(pipeline.Store.List(job.Attempts));
        pipeline.Start("trainer");

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfACalmRun, pipeline.Probe.Calls);
    }

    [Fact]
    public void Disk_FullInsideACall_MakesTheWorkerUnreadyAndLosesNothing()
    {
        using var pipeline = new Deployment();
        var disk = new FailingStore(pipeline.Store);
        pipeline.Probe.InCall = number => disk.IsFull = number == 3;
        var host = pipeline.Start(disk);
        var job = pipeline.SubmitSmallJob();

        Deployment.Until(() => host.Metric("""wavemend_retries_total{dependency="store"}""") >= 2);
        Assert.Equal((HttpStatusCode.ServiceUnavailable, "trainer: the store is unavailable\n"), host.Get("/readyz"));
        Assert.Equal(HttpStatusCode.OK, host.Get("/healthz").Status);
        Assert.False(job.IsFinished);
        disk.IsFull = false;

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfACalmRun, pipeline.Probe.Calls);
        Deployment.Until(() => host.Get("/readyz").Status == HttpStatusCode.OK);
    }

    [Fact]
    public void Broker_ComesBackEmptyUnderRunningWorkers_TheSweepRestoresTheJob()
    {
        using var pipeline = new Deployment(settings => settings with { SweepS = 0.2 });
        pipeline.Start("ingest", "trainer");
        pipeline.SubmitSmallJob();
        pipeline.Await(Topic.Models, bytes => StepMessage.Read(bytes, StepMessage.ModelFormat), 1);

        pipeline.RestartBrokerEmpty();
        pipeline.Start("evaluator");

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(CallsOfACalmRun, pipeline.Probe.Calls);
    }

    [Fact]
    public void FinishedJob_SubmittedAgain_SendsTheSameBytesWithoutWork()
    {
        using var pipeline = new Deployment();
        var host = pipeline.Start();
        var job = pipeline.SubmitSmallJob();
        Assert.Equal(500, pipeline.ResultOf(job.Id).Samples.Count);

        pipeline.SubmitSmallJob();

        Assert.Single(pipeline.Await(Topic.Results, bytes => Convert.ToHexString(bytes.Span), 2).Distinct());
        Assert.Equal(CallsOfACalmRun, host.Metric("""wavemend_accurate_calls_total{outcome="ok"}"""));
        Assert.Equal(1, host.Metric("""wavemend_jobs_total{verdict="trusted"}"""));
        Assert.Equal(2, host.Metric("""wavemend_stage_duration_seconds_count{stage="train"}"""));
        Assert.Contains("wavemend_self_check_ratio_bucket", host.Get("/metrics").Text);
        Deployment.Until(() => !job.IsOpen);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NewerFormat_InMidJob_LeavesTheWorkerUnreadyWithoutCommitting(bool inMessage)
    {
        using var pipeline = new Deployment(settings => settings with { Partitions = 1 });
        var job = pipeline.SubmitSmallJob();
        pipeline.Start("ingest");
        var request = pipeline.Await(Topic.TrainingRequests, bytes => StepMessage.Read(bytes, StepMessage.RequestFormat), 1)[0];
        if (inMessage)
        {
            var newer = request.Write(StepMessage.RequestFormat) with { Format = new("training-request", 99) };
            pipeline.Send(Topic.TrainingRequests, newer.ToBytes());
        }
        else
        {
            pipeline.Store.Delete(job.Data);
            pipeline.Store.Put(job.Data, new ArrowDocument(new ArrowFormat("job-data", 99)));
        }

        var trainer = pipeline.Start("trainer");

        Deployment.Until(() => trainer.Get("/readyz").Text == "trainer: it waits for an upgrade\n");
        trainer.Stop();

        // The request, the newer message, and the request once more if the Trainer had taken it and handed it back.
        Assert.InRange(pipeline.Lag(Topic.TrainingRequests), 1, inMessage ? 3 : 2);
        Assert.False(job.IsFinished);
        Assert.Empty(pipeline.Client.Read(Topic.DeadLetters, DeadLetter.Read, follow: false, TestContext.Current.CancellationToken));
    }

    [Fact]
    public void EmbeddedBroker_DropsUnreadMessages_TheWorkerCountsThem()
    {
        using var pipeline = new Deployment(settings => settings with { Partitions = 1 });
        for (var i = 0; i < 8; i++)
        {
            pipeline.Send(Topic.Segments, new byte[900_000]);
        }

        var host = pipeline.Start("ingest");

        pipeline.Await(Topic.DeadLetters, DeadLetter.Read, 1);
        Assert.Equal(3, host.Metric("""wavemend_skipped_messages_total{topic="segments"}"""));
    }

    [Fact]
    public async Task Client_AheadOfIngest_HoldsBackSoThatNothingIsDropped()
    {
        const int Rows = 500_000;
        var series = new Contracts.Observations.DataTable(
            [new("time_s", [.. Enumerable.Range(0, Rows).Select(j => 1.0 * j)]), new("I", new double[Rows])]);
        using var pipeline = new Deployment(settings => settings with { Partitions = 1 });
        var sending = Runtime.Workers.OwnThread.Start(() => pipeline.Send(Segment.Split("long", series, grows: true)));
        Deployment.Until(() => pipeline.Lag(Topic.Segments) >= 4);

        pipeline.Start("ingest");
        await sending;

        Deployment.Until(() => pipeline.Lag(Topic.Segments) == 0);
        Assert.Null(new Ingest.Observations.StoredObservation(pipeline.Store, "long").Cover(new(0, Rows)).Missing);
    }
}
