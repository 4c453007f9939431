using System.Numerics;
using System.Text.Json.Nodes;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Results;
using Wavemend.Fixtures;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>Stores that the first release wrote, opened by this one.</summary>
[Collection(nameof(Deployment))]
public sealed class ReleaseStoreTests : IDisposable
{
    private static readonly string[] Recipes = ["auto", "paper"];

    private readonly FirstRelease release = new();

    public void Dispose() => release.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("paper")]
    public void FinishedJob_HasTheSameIdAndItsWholeResult(string recipe)
    {
        var expected = release.Result(recipe);
        using var store = new FolderStore(release.PathTo("finished"));
        var job = new StoredJob(store, CandidateReader.Read(File.ReadAllBytes(release.PathTo($"{recipe}.json"))).JobId());

        var stored = store.Require(job.Result, ResultMessage.Read);

        Assert.Equal((string)expected["job"], job.Id);
        Assert.Equal(job.Id, job.ReadSubmission().ReadCandidate().JobId());
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(stored.Result.ToJson())), stored.Result.ToJson());
        Assert.Equal(600, stored.Samples.Count);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("paper")]
    public void EveryModel_PredictsTheAccurateWaveform(string recipe)
    {
        var result = ResultJson.Read(release.Result(recipe).ToJsonString());
        var medians = result.Parameters.ToDictionary(entry => entry.Key, entry => entry.Value.Corrected.Median);
        var trial = (SmallJob.Injection with { Grid = new(1e5, 300, 61), Values = [1e5, 0.16, 9e4, 2, 10] }).AtTruth();
        double Error(IEnumerable<Complex> spectrum) =>
            trial.Space.Whitening.Whiten([.. spectrum.Zip(trial.Accurate([.. medians.Values]), Complex.Subtract)]).Sum(x => x * x);
        var approximate = new Complex[122];
        trial.Job.Templates.Approximate.Generate([.. medians.Values], approximate);

        var models = Directory.GetFiles(release.PathTo($"finished/jobs/{result.Job}/models")).Length;
        var errors = Enumerable.Range(0, models).Select(iteration =>
        {
            using var model = TrainedModel.Load(release.PathTo("finished"), result.Job, iteration);
            var channels = model.Predict(medians).Channels;
            return Error([.. channels["I"], .. channels["II"]]);
        }).ToList();

        Assert.InRange(models, 2, 3);
        Assert.InRange(Error(approximate), 10, double.MaxValue);
        Assert.All(errors, error => Assert.InRange(error, 0, 0.01));
    }

    [Theory]
    [InlineData("before-training")]
    [InlineData("before-evaluation")]
    public void OpenJobs_FinishWithoutRepeatingACall(string store)
    {
        using var pipeline = new Deployment(settings => settings with { Store = release.PathTo(store), SweepS = 0.5 });
        var expected = Recipes.Select(recipe => ResultJson.Read(release.Result(recipe).ToJsonString())).ToList();
        var paid = expected.Sum(result => new StoredJob(pipeline.Store, result.Job).ReadProgress().AccurateCalls);

        var host = pipeline.Start();

        foreach (var before in expected)
        {
            var now = pipeline.ResultOf(before.Job).Result;
            Assert.True(now.Verdict == Verdict.Trusted, now.Reason);
            Assert.Equal(before.AccurateCalls, now.AccurateCalls);
            foreach (var (name, (median, _, _, sigma)) in before.Parameters.Select(entry => (entry.Key, entry.Value.Corrected)))
            {
                Assert.Equal(median, now.Parameters[name].Corrected.Median, tolerance: 0.25 * sigma);
            }
        }

        Assert.Equal(expected.Sum(result => result.AccurateCalls) - paid, host.Metric("wavemend_accurate_calls_total{outcome=\"ok\"}"));
    }
}
