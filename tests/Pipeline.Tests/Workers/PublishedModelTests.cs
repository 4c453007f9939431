using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Ingest;
using Wavemend.Runtime.Steps;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>What a finished job leaves in the store.</summary>
[Collection(nameof(Deployment))]
public class PublishedModelTests
{
    [Fact]
    public void TrainedModel_AsDocumented_GivesTheAccurateWaveformAndRefusesFarPoints()
    {
        using var pipeline = new Deployment();
        var (store, job) = (pipeline.Settings.Store, Finish(pipeline).Id);
        var medians = pipeline.ResultOf(job).Result.Parameters.Values.Select(parameter => parameter.Corrected.Median).ToArray();
        var (chirpMass, eta) = (medians[0], medians[1]);

        // The example of docs/pipeline.md.
        using var model = TrainedModel.Load(store, job);
        var waveform = model.Predict(new Dictionary<string, double> { ["chirp_mass"] = chirpMass, ["eta"] = eta });
        Complex[] channel = waveform.Channels["I"]; // in 1/Hz, at model.FrequenciesHz
        double variance = waveform.Variance;
        // End of the example.

        var trial = SmallJob.Injection.AtTruth();
        var approximate = new Complex[2 * channel.Length];
        trial.Job.Templates.Approximate.Generate(medians, approximate);
        double Error(Complex[] spectrum) =>
            trial.Space.Whitening.Whiten([.. spectrum.Zip(trial.Accurate(medians), Complex.Subtract)]).Sum(x => x * x);
        Assert.InRange(Error([.. channel, .. waveform.Channels["II"]]), 0, 0.01);
        Assert.InRange(Error(approximate), 10, double.MaxValue);
        Assert.InRange(variance, 0, 0.01);
        Assert.Equal(SmallJob.Data.Columns[0].Values, model.FrequenciesHz);

        string Refusal(string name, double value) => Assert.Throws<InvalidInputException>(
            () => model.Predict(new Dictionary<string, double> { ["chirp_mass"] = chirpMass, [name] = value })).Message;
        Assert.Contains("trained", Refusal("eta", 0.1));
        Assert.Contains("Did you mean 'eta'?", Refusal("etta", eta));
        Assert.Contains("no finite value", Refusal("eta", double.NaN));
        Assert.Throws<InvalidInputException>(() => TrainedModel.Load(store, job, iteration: 7));
    }

    [Fact]
    public void Example_IsTheOneInTheManual()
    {
        var source = File.ReadAllLines(Repository.PathTo("tests/Pipeline.Tests/Workers/PublishedModelTests.cs"))
            .Select(line => line.Trim());
        var example = source.SkipWhile(line => !line.StartsWith("// The example", StringComparison.Ordinal)).Skip(1)
            .TakeWhile(line => !line.StartsWith("// End", StringComparison.Ordinal)).ToList();

        Assert.NotEmpty(example);
        Assert.Contains(string.Join('\n', example), File.ReadAllText(Repository.PathTo("docs/pipeline.md")));
    }

    [Fact]
    public void Pruning_TakesOnlyOldArraysThatNoOpenJobNeeds()
    {
        using var pipeline = new Deployment();
        var finished = Finish(pipeline);
        var waiting = SmallJob.Candidate with { Observation = "partial" };
        pipeline.Send(SmallJob.Parts(name: "partial")[0]);
        pipeline.Send(waiting);
        Deployment.Until(
            () => pipeline.Lag(Runtime.Kafka.Topic.Segments) + pipeline.Lag(Runtime.Kafka.Topic.Candidates) == 0 && !finished.IsOpen);

        var expired = Pruning.Expired(pipeline.Store, DateTimeOffset.MaxValue).Select(entry => entry.Key).ToList();
        Assert.Empty(Pruning.Expired(pipeline.Store, DateTimeOffset.UtcNow.AddDays(-1)));
        expired.ForEach(pipeline.Store.Delete);

        Assert.Equal(3, expired.Count(key => key.Parent().Name == "segments"));
        Assert.Equal(["devices", finished.Id], pipeline.Store.List(finished.Folder).Select(entry => entry.Key.Parent().Name));
        Assert.Equal(4, pipeline.Store.List(new("observations")).Count(entry => entry.Key.Parent().Name == "hashes"));
        Assert.True(finished.IsFinished && finished.FindCandidate() is not null);
        pipeline.Send(SmallJob.Parts(name: "partial")[1..]);
        Assert.Equal(SmallJob.Expected.Result.Samples, pipeline.ResultOf(waiting.JobId()).Result.Samples);
    }

    private static StoredJob Finish(Deployment pipeline)
    {
        var candidate = SmallJob.Candidate with { Accurate = SmallJob.Candidate.Accurate with { Model = "inspiral-spa" } };
        pipeline.Start();
        pipeline.Send(SmallJob.Parts());
        pipeline.Send(candidate);
        return new(pipeline.Store, pipeline.ResultOf(candidate.JobId()).Result.Job);
    }
}
