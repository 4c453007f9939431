using System.Net;
using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Wavemend.Contracts.Messages;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Kafka;
using TestPipeline = Wavemend.Pipeline.Tests.Workers.Deployment;

namespace Wavemend.Outside.Tests.Pipeline;

/// <summary>What real brokers showed: transactions, refusals and outages.</summary>
[Collection("Deployment")]
public class BrokerFaultTests
{
    [Fact]
    public void CommitMarker_AfterTheLastSegment_LeavesNoLagAndLetsTheDataTimeOut()
    {
        using var pipeline = new TestPipeline(settings => settings with { Partitions = 1, DataTimeoutS = 0.1, SweepS = 0.1 });
        var faults = new BrokerFaults(pipeline.Broker);
        pipeline.Send(SmallJob.Parts()[0]);
        faults.AppendCommitMarker("wavemend.segments");
        faults.AppendCommitMarker("wavemend.training-requests");
        Assert.Equal((2, 1), (pipeline.Lag(Topic.Segments), pipeline.Lag(Topic.TrainingRequests)));
        pipeline.Send(SmallJob.Candidate);

        var host = pipeline.Start();

        Assert.Contains("data_timeout_s", pipeline.ResultOf(SmallJob.Candidate.JobId()).Result.Reason);
        faults.AppendCommitMarker("wavemend.segments");
        TestPipeline.Until(() => pipeline.Lag(Topic.Segments) + pipeline.Lag(Topic.TrainingRequests) == 0);
        Assert.Equal(0, host.Metric("""wavemend_dead_letters_total{topic="segments"}"""));
    }

    [Fact]
    public void DroppedSegments_WithNoMessageAfterThem_AreCounted()
    {
        using var pipeline = new TestPipeline(settings => settings with
        {
            Partitions = 1,
            Kafka = new Dictionary<string, string> { ["message.max.bytes"] = "9000000" },
        });

        // A message over the embedded broker's limit leaves its log starting at its end.
        pipeline.Send(Topic.Segments, [1]);
        pipeline.Send(Topic.Segments, new byte[6_000_000]);

        var host = pipeline.Start("ingest");

        TestPipeline.Until(() => host.Metric("""wavemend_skipped_messages_total{topic="segments"}""") == 2);
    }

    [Fact]
    public void Offsets_OfAGroupWithNoWorker_AreKeptAtTheLogsStart_AndNoLossIsReported()
    {
        using var pipeline = new TestPipeline(settings => settings with { Partitions = 1 });
        Enumerable.Range(0, 8).ToList().ForEach(_ => pipeline.Send(Topic.Models, new byte[900_000]));
        using var observer = pipeline.Client.Cluster.NewConsumer("evaluator");

        pipeline.Start("ingest");
        TestPipeline.Until(() => observer.Committed([new("wavemend.models", 0)], TestPipeline.Patience)[0].Offset == 3);
        var host = pipeline.Start("evaluator");

        pipeline.Await(Topic.DeadLetters, DeadLetter.Read, 1);
        Assert.Equal(0, host.Metric("""wavemend_skipped_messages_total{topic="models"}"""));
    }

    /// <summary>
    /// Apache Kafka answers so while a worker of the first release is in the group, and no longer once the group is empty.
    /// </summary>
    [Fact]
    public void Workers_WhoseCommitsAreRefusedForAWhile_FinishTheJobAndThenClearTheLag()
    {
        using var pipeline = new TestPipeline();
        var (faults, job) = (new BrokerFaults(pipeline.Broker), pipeline.SubmitSmallJob());
        var ingest = pipeline.Start("ingest");
        TestPipeline.Until(() => pipeline.Lag(Topic.TrainingRequests) > 0);
        ingest.Stop();
        faults.Refuse(BrokerFaults.OffsetCommit, ErrorCode.UnknownMemberId);

        pipeline.Start("trainer", "evaluator");

        Assert.Equal(Verdict.Trusted, pipeline.ResultOf(job.Id).Result.Verdict);
        Assert.True(pipeline.Lag(Topic.TrainingRequests) > 0);
        faults.Allow(BrokerFaults.OffsetCommit);
        TestPipeline.Until(() => pipeline.Lag(Topic.TrainingRequests) + pipeline.Lag(Topic.Models) == 0);
    }

    /// <summary>Here it differs from Apache Kafka, as docs/operations.md says under "Upgrades".</summary>
    [Fact]
    public void EmbeddedBroker_AfterAGroupsLastMemberHasLeft_StillRefusesCommitsFromOutside()
    {
        using var pipeline = new TestPipeline(settings => settings with { Partitions = 1 });
        pipeline.Send(Topic.Models, [1]);
        using (var member = pipeline.Client.Cluster.NewConsumer("evaluator", isMember: true))
        {
            member.Subscribe("wavemend.models");
            TestPipeline.Until(() => member.Consume(TimeSpan.FromMilliseconds(50)) is not null || member.Assignment.Count > 0);
            member.Close();
        }

        using var outsider = pipeline.Client.Cluster.NewConsumer("evaluator");

        var refusal = Assert.ThrowsAny<KafkaException>(() => outsider.Commit([new TopicPartitionOffset("wavemend.models", 0, 1)]));
        Assert.Equal(ErrorCode.UnknownMemberId, refusal.Error.Code);
    }

    [Theory]
    [InlineData("ingest", BrokerFaults.Fetch, ErrorCode.TopicAuthorizationFailed, "Kafka refuses to let it read wavemend.segments")]
    [InlineData("trainer", BrokerFaults.Fetch, ErrorCode.TopicAuthorizationFailed, "Kafka refuses to let it read wavemend.training")]
    [InlineData("trainer", BrokerFaults.OffsetFetch, ErrorCode.GroupAuthorizationFailed, "refuses the offsets of the group")]
    public void Worker_ThatMayNotRead_IsUnreadyWithTheReasonUntilItMay(string worker, short request, ErrorCode error, string reason)
    {
        using var pipeline = new TestPipeline();
        var faults = new BrokerFaults(pipeline.Broker);
        faults.Refuse(request, error);

        var host = pipeline.Start(worker);

        TestPipeline.Until(() => host.Get("/readyz").Text.Contains(reason));
        Assert.DoesNotContain("unavailable", host.Get("/readyz").Text);
        faults.Allow(request);
        TestPipeline.Until(() => host.Get("/readyz").Status == HttpStatusCode.OK);
    }

    [Fact]
    public void Ingest_OnABrokerWithoutItsGroupProtocol_IsUnready()
    {
        using var pipeline = new TestPipeline();
        new BrokerFaults(pipeline.Broker).Unlearn(BrokerFaults.ConsumerGroupHeartbeat);

        var host = pipeline.Start();

        TestPipeline.Until(() => host.Metric("""wavemend_ready{worker="trainer"}""") == 1 && host.Get("/work").Status == HttpStatusCode.OK);
        Assert.StartsWith("ingest: it has not joined its consumer group", host.Get("/readyz").Text);
    }

    [Theory]
    [InlineData("consumer")]
    [InlineData("classic")]
    public void Ingest_ThatGetsNoPartition_IsReady(string protocol)
    {
        Dictionary<string, string> kafka = new() { ["group.protocol"] = protocol };
        if (protocol == "classic")
        {
            (kafka["session.timeout.ms"], kafka["heartbeat.interval.ms"]) = ("2000", "200");
        }

        using var pipeline = new TestPipeline(settings => settings with { Partitions = 1, Kafka = kafka });
        foreach (var _ in Enumerable.Range(0, 3))
        {
            var host = pipeline.Start("ingest");
            TestPipeline.Until(() => host.Get("/readyz").Status == HttpStatusCode.OK);
        }
    }

    [Fact]
    public void Message_ThatIsTooLargeForItsTopic_IsARefusalAndNoOutage()
    {
        using var pipeline = new TestPipeline();
        var faults = new BrokerFaults(pipeline.Broker);
        pipeline.Send(Topic.Segments, [1]);
        faults.Refuse(BrokerFaults.Produce, ErrorCode.MsgSizeTooLarge);

        var host = pipeline.Start("ingest");

        TestPipeline.Until(() => host.Get("/readyz").Text.Contains("bytes to wavemend.dead-letters: Broker: Message size too large"));
        faults.Allow(BrokerFaults.Produce);
        Assert.Equal([1], pipeline.Await(Topic.DeadLetters, DeadLetter.Read, 1)[0].Value);
    }

    [Fact]
    public void Outage_IsLoggedInAFewLinesAndOnceAtItsEnd()
    {
        using var pipeline = new TestPipeline();
        var host = pipeline.Start();
        TestPipeline.Until(() => host.Get("/readyz").Status == HttpStatusCode.OK);

        pipeline.RestartBrokerEmpty(TimeSpan.FromSeconds(2));

        TestPipeline.Until(() => pipeline.Log.Count("Kafka answers again") == 1);
        Assert.InRange(pipeline.Log.Lines.Count(line => line.Level == LogLevel.Warning), 1, 10);
        Assert.Equal(0, pipeline.Log.Count("again. 0 further"));
    }

    [Fact]
    public void Reader_WithoutRightsToAnyGroup_Reads()
    {
        using var pipeline = new TestPipeline();
        pipeline.Send(Topic.Results, [7]);
        new BrokerFaults(pipeline.Broker).Refuse(BrokerFaults.FindCoordinator, ErrorCode.GroupAuthorizationFailed);
        using var reader = new TopicReader(pipeline.Client.Cluster, Topic.Results, fromStart: true);

        Assert.Equal([7], reader.ReadToEnd(TimeProvider.System, TestContext.Current.CancellationToken).Single().Value);
        Assert.All(Enumerable.Range(0, 15), _ => Assert.Null(reader.Next(TestContext.Current.CancellationToken)));
    }

    [Fact]
    public void Result_NamesItsDataAndCarriesTheSendersLabelsAndTraceparent()
    {
        const string Parent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
        var good = SmallJob.Candidate with { Labels = new Dictionary<string, string> { ["round"] = "3" }, Priority = 2 };
        var late = good with { Id = "late", Observation = "absent", Window = new(5, 10) };
        string[] rows =
            [Encoding.UTF8.GetString(good.ToJson()), Encoding.UTF8.GetString(late.ToJson()), """{"id":"bad","labels":{"round":"3"}}"""];
        using var pipeline = new TestPipeline(settings => settings with { DataTimeoutS = 0.1, SweepS = 0.5 });
        pipeline.Send(SmallJob.Parts());
        var token = TestContext.Current.CancellationToken;
        pipeline.Client.Cluster.Send(Topic.Candidates, "key", CandidateBatch.Write(rows).ToBytes(), token, Trace.Headers(Parent));

        pipeline.Start();

        var results = pipeline.Client.Read(Topic.Results, ResultMessage.Read, follow: true, token)
            .DistinctBy(message => message.Content.Result.Id).Take(3).ToDictionary(message => message.Content.Result.Id);
        Assert.All(
            results.Values, one => Assert.Equal((Parent, "3"), (one.Place.Headers["traceparent"], one.Content.Result.Labels["round"])));
        var (ended, failed) = (results["small"].Content.Result, results["late"].Content.Result);
        Assert.Equal((Verdict.Trusted, "small", (good with { Priority = 0 }).JobId()), (ended.Verdict, ended.Observation, ended.Job));
        Assert.Equal((Verdict.Failed, "absent", 10), (failed.Verdict, failed.Observation, failed.WindowS[1]));
    }
}
