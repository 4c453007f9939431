using System.Text;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Workers;

[Collection(nameof(Deployment))]
public class BadInputTests
{
    private static readonly Candidate Good = SmallJob.Candidate;

    [Fact]
    public void BadCandidatesAndData_EndFailedWithTheirField_AndTheWorkersGoOn()
    {
        var flat = new DataColumn("I_psd", [.. Enumerable.Repeat(1e-40, 120)]);
        var withNoise = SmallJob.Data with { Columns = [.. SmallJob.Data.Columns, flat, flat with { Name = "II_psd" }] };
        (Candidate Candidate, Segment[] Segments, string Reason)[] cases =
        [
            (Good with { Observation = "nan" }, Changed(SmallJob.Data, "nan", "I_re", _ => double.NaN), "I_re: "),
            (Good with { Observation = "uneven" }, Changed(SmallJob.Data, "uneven", "frequency_hz", f => f + 3e-6), "uneven"),
            (Good with { Observation = "psd" }, Changed(withNoise, "psd", "I_psd", _ => 0), "I_psd: "),
            (Good with { Accurate = Good.Accurate with { Model = "prob" } }, [],
                "accurate.model: there is no model 'prob'. Did you mean 'probe'?"),
            (Good with { Estimate = new Dictionary<string, double> { ["chirp_mass"] = 1e5, ["etta"] = 0.1 } }, [], "Did you mean 'eta'?"),
            (Good with { Estimate = new Dictionary<string, double> { ["chirp_mass"] = 1e5, ["eta"] = 3 } }, [],
                "estimate.eta: 3 is outside"),
            (Good with { Observation = null }, [], "observation: the candidate names none"),
        ];
        using var pipeline = new Deployment();
        pipeline.Start();

        foreach (var (candidate, segments, reason) in cases)
        {
            pipeline.Send(segments);
            pipeline.Send(candidate);
            var result = pipeline.ResultOf(candidate.JobId()).Result;
            Assert.Equal((Verdict.Failed, "small"), (result.Verdict, result.Id));
            Assert.Contains(reason, result.Reason);
        }

        Assert.Equal(0, pipeline.Probe.Calls);
        pipeline.SubmitSmallJob();
        pipeline.AssertEndsAs(SmallJob.Expected);
    }

    [Fact]
    public void MissingPart_FailsTheJobWhenOverdue_AndNamesThePart()
    {
        using var pipeline = new Deployment(settings => settings with { DataTimeoutS = 0.1, SweepS = 0.1 });
        pipeline.Send(SmallJob.Parts()[0], SmallJob.Parts()[2]);
        pipeline.Send(Good);
        pipeline.Start("ingest");

        Assert.Contains("the observation 'small' lacks part 1 of 3.", pipeline.ResultOf(Good.JobId()).Result.Reason);
    }

    [Fact]
    public void Batch_WithBadRows_GivesEachRowItsOwnEnding()
    {
        using var pipeline = new Deployment();
        pipeline.Start();
        pipeline.Send(SmallJob.Parts());

        pipeline.Send(Topic.Candidates, CandidateBatch.Write("{ broken", null, """{"id": "typo", "estimat": 1}""", Text(Good)).ToBytes());

        pipeline.AssertEndsAs(SmallJob.Expected);
        var typo = pipeline.Await(Topic.Results, ResultMessage.Read, 1, message => message.Result.Id == "typo")[0].Result;
        Assert.Contains("Did you mean 'estimate'?", typo.Reason);
        var letters = pipeline.Await(Topic.DeadLetters, DeadLetter.Read, 2);
        Assert.Equal(["Row 1", "Row 2"], letters.Select(letter => letter.Reason[..5]));
        Assert.Equal(["{ broken", null], letters.SelectMany(letter => CandidateBatch.Read(letter.Value)));
    }

    [Fact]
    public void UnusableMessages_BecomeDeadLettersWithTheirBytes_AndHarmNoJob()
    {
        var (part, job) = (SmallJob.Parts()[1], Good.JobId());
        byte[] Step(string id, Topic topic) => new StepMessage(id, 0, new("jobs/other", "00")).Write(topic.Format).ToBytes();
        (Topic Topic, byte[] Value, string Reason)[] cases =
        [
            .. Topic.All.Where(topic => topic.Reader is not null)
                .Select(topic => (topic, Encoding.UTF8.GetBytes($"no {topic.Name}"), "Arrow")),
            (Topic.Segments, [], "cut short"),
            (Topic.Segments, CandidateBatch.Write(Text(Good)).ToBytes(), "the kind 'segment'"),
            (Topic.Segments, (Segment.Write(part) with { Format = new ArrowFormat("segment", 2) }).ToBytes(), "version 2"),
            (Topic.Segments, Segment.Write(Changed(SmallJob.Data, "small", "I_re", x => 2 * x)[1]).ToBytes(),
                "part 1 of 'small' came before"),
            (Topic.Segments, Segment.Write(part with { Part = new(1, 4) }).ToBytes(), "began with"),
            (Topic.Segments, Segment.Write(part with { Part = null }).ToBytes(), "which part it is"),
            (Topic.Segments, Segment.Write(part with { Part = new(0, int.MaxValue) }).ToBytes(), "at most 20000 parts"),
            (Topic.Models, Step(new string('0', 32), Topic.Models), "does not know the job"),
            (Topic.Models, Step("../../etc", Topic.Models), "is not a job's id"),
            (Topic.TrainingRequests, Step(job, Topic.TrainingRequests), "does not match"),
        ];
        using var pipeline = new Deployment();
        var stored = pipeline.SubmitSmallJob();
        var ingest = pipeline.Start("ingest");
        Deployment.Until(() => pipeline.Lag(Topic.TrainingRequests) == 1);
        ingest.Stop();

        // On a new broker the false training request comes before the true one, which the sweep restores.
        pipeline.RestartBrokerEmpty();
        Array.ForEach(cases, bad => pipeline.Send(bad.Topic, bad.Value));
        var host = pipeline.Start();
        var letters = pipeline.Await(Topic.DeadLetters, DeadLetter.Read, cases.Length);

        Assert.All(cases, bad => Assert.Contains(bad.Reason, letters.Single(letter => letter.Value.SequenceEqual(bad.Value)).Reason));
        Assert.False(stored.IsFinished);
        pipeline.Send(Good);
        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(3, host.Metric("""wavemend_dead_letters_total{topic="models"}"""));
    }

    [Fact]
    public void DeadLetter_TooLargeToSend_CarriesAStoreKey()
    {
        var garbage = new byte[999_000];
        new Random(1).NextBytes(garbage);
        using var pipeline = new Deployment();
        pipeline.Start("ingest");

        pipeline.Send(Topic.Segments, garbage);

        var letter = pipeline.Await(Topic.DeadLetters, DeadLetter.Read, 1)[0];
        Assert.Null(letter.Value);
        Assert.True(pipeline.Store.Follow(new(letter.Whole.Key), letter.Whole, DeadLetter.Read).Value.SequenceEqual(garbage));
    }

    private static string Text(Candidate candidate) => Encoding.UTF8.GetString(candidate.ToJson());

    /// <summary>The parts of a table with one value changed in the second.</summary>
    private static Segment[] Changed(DataTable table, string observation, string name, Func<double, double> change)
    {
        DataColumn Change(DataColumn column) => column with { Values = [.. column.Values.Select((x, row) => row == 50 ? change(x) : x)] };
        return SmallJob.Parts(new([.. table.Columns.Select(column => column.Name == name ? Change(column) : column)]), observation);
    }
}
