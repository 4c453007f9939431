using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Fixtures;
using Wavemend.Ingest;
using Wavemend.Observations;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>What a global fit needs: known sources taken out, an earlier job to build on, and the best fit back.</summary>
[Collection(nameof(Deployment))]
public class RefitTests
{
    private static readonly Dictionary<string, double> Faint =
        new() { ["chirp_mass"] = 1e4, ["eta"] = 0.2, ["time"] = 8e4, ["phase"] = 1, ["dist"] = 1000 };

    private static readonly Candidate Later = SmallJob.Candidate with
    {
        BuildsOn = SmallJob.Candidate.JobId(),
        Subtract = [new("inspiral-spa", SmallJob.Candidate.Accurate.Options, Faint)],
    };

    [Fact]
    public void JobSentBeforeTheOneItBuildsOn_WaitsThenCostsTwoCallsAndEndsAsInferDoes()
    {
        using TemporaryFolder first = new(), second = new();
        using var catalogue = new ModelCatalogue(new ProbeModel());
        using ResumeFolder earlier = new(first.Root), state = new(second.Root);
        new LocalJob(SmallJob.Data, SmallJob.Candidate, catalogue).Run(earlier, Trial.Bench());
        var local = new LocalJob(SmallJob.Data, Later, catalogue);
        var (result, outcome) = local.Run(state, Trial.Bench(), earlier.ReadEarlier());
        using var pipeline = new Deployment(settings => settings with { SweepS = 0.2 });
        pipeline.Start();

        pipeline.Send(Later);
        var old = pipeline.SubmitSmallJob();

        pipeline.AssertEndsAs(new(result, outcome.Samples, outcome.ApproximateSamples));
        Assert.Equal((Verdict.Trusted, 2), (result.Verdict, result.AccurateCalls));
        Assert.Equal(SmallJob.Expected.Result.AccurateCalls + 2, pipeline.Probe.Calls);
        var stored = pipeline.Store.Require(new StoredJob(pipeline.Store, result.Job).BestFit, Segment.Read);
        Assert.Equal(Segment.Read(local.BestWaveform(outcome)).Table.Sha256(), stored.Table.Sha256());

        File.SetLastWriteTimeUtc(pipeline.PathOf(old.Result), DateTime.UtcNow.AddDays(-2));
        foreach (var entry in pipeline.Store.List(SharedSpectra.All))
        {
            File.SetLastWriteTimeUtc(pipeline.PathOf(entry.Key), DateTime.UtcNow.AddDays(-2));
        }

        var expired = Pruning.Expired(pipeline.Store, DateTimeOffset.UtcNow.AddDays(-1));
        Assert.DoesNotContain(expired, entry => entry.Key.IsBelow(SharedSpectra.All));
    }

    [Fact]
    public void JobThatBuildsOnAnOpenOne_OutlastsTheDataTimeout()
    {
        var stray = Later with { BuildsOn = new string('0', 32) };
        using var pipeline = new Deployment(settings => settings with { DataTimeoutS = 1, SweepS = 0.2 });
        pipeline.Start("ingest");
        pipeline.SubmitSmallJob();
        pipeline.Send(Later);
        Deployment.Until(() => new StoredJob(pipeline.Store, Later.JobId()).IsOpen);
        pipeline.Send(stray);

        Assert.Contains("data_timeout_s", pipeline.ResultOf(stray.JobId()).Result.Reason);
        pipeline.Start("trainer", "evaluator");
        Assert.Equal(Verdict.Trusted, pipeline.ResultOf(Later.JobId()).Result.Verdict);
    }

    [Fact]
    public void Pruning_WhileAnOpenJobBuildsOnAnOldOne_KeepsThat()
    {
        var waiting = Later with { Observation = "absent" };
        using var pipeline = new Deployment();
        pipeline.Start();
        var old = pipeline.SubmitSmallJob();
        pipeline.AssertEndsAs(SmallJob.Expected);
        Deployment.Until(() => !old.IsOpen);
        bool LosesItsModel() =>
            Pruning.Expired(pipeline.Store, DateTimeOffset.UtcNow.AddDays(1)).Any(entry => entry.Key.IsBelow(old.Models));
        Assert.True(LosesItsModel());

        pipeline.Send(waiting);

        Deployment.Until(() => new StoredJob(pipeline.Store, waiting.JobId()) is { IsOpen: true } job && job.FindCandidate() is not null);
        Assert.False(LosesItsModel());
    }

    [Fact]
    public void EvaluatorAndTrainedModel_WithoutTheAccurateModel_Work()
    {
        using var pipeline = new Deployment();
        pipeline.Start("ingest", "trainer");
        pipeline.Start(pipeline.Store, new ModelCatalogue(), "evaluator");

        var job = pipeline.SubmitSmallJob();

        pipeline.AssertEndsAs(SmallJob.Expected);
        using var model = TrainedModel.Load(pipeline.Settings.Store, job.Id);
        var best = pipeline.Store.Require(job.BestFit, Segment.Read).Table.Columns.Single(column => column.Name == "II_im");
        Assert.Equal(best.Values, model.Predict(SmallJob.Expected.Result.BestFit).Channels["II"].Select(value => value.Imaginary));
    }

    [Fact]
    public void JobOfTheFirstRelease_IsBuiltOnByTheSameModelsOnly()
    {
        using var release = new FirstRelease();
        using var store = new FolderStore(release.PathTo("finished"));
        using var catalogue = new ModelCatalogue(new ProbeModel { Version = "another" });
        var old = new StoredJob(store, (string)release.Result("auto")["job"]);
        var (earlier, (plan, data)) = (EarlierJob.In(store, old.Id), PinnedJob.From(store, old, catalogue));
        var other = JobPlan.Of(plan.Candidate with { Accurate = plan.Candidate.Accurate with { Model = "probe" } }, catalogue);
        var calls = new JobCalls(store, new("later"), AccurateModel.Of(plan.Models.Accurate, data.Layout), default);

        var first = earlier.HandDown(plan, data.Layout, store, new("later"));

        var steps = new RecipeSteps(plan.Recipe, plan.Assemble(data).Job, new StoredAccurateCalls(calls, default), Trial.Bench());
        Assert.True(steps.RunToEnd(first) is { Verdict: Verdict.Trusted, AccurateCalls: 2 });
        Assert.Contains("another accurate model", Assert.Throws<InvalidInputException>(() => earlier.RequireSameModels(other)).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Subtraction_OfTheOnlySource_LeavesNothingAndKeepsTheGaps(bool inTime)
    {
        var source = SmallJob.Injection.AtTruth();
        var signal = source.Spectrum with { Values = source.Accurate(source.Truth) };
        var table = SpectrumTables.Like(signal, inTime ? new TimeSampling(1e9, 100, 0) : null);
        var loudest = table.Columns[1].Values.Max();
        if (inTime)
        {
            Array.Clear(table.Columns[1].Values, 100, 50);
            table.Columns[1].Values[300] = double.NaN;
        }

        using var catalogue = new ModelCatalogue();
        var truth = SmallJob.Injection.Model.Parameters.Select(one => one.Name).Zip(SmallJob.Injection.Values).ToDictionary();
        var band = new FrequencyBand(signal.Grid.LowHz, signal.Grid.HighHz);
        var candidate = Later with { Subtract = [Later.Subtract[0] with { Parameters = truth }], Band = band };

        var left = new KnownSources(candidate, catalogue).TakenFrom(table);

        Assert.Equal(inTime ? 1 : 0, left.Columns[1].Values.Count(double.IsNaN));
        Assert.All(left.Columns.Skip(1).SelectMany(column => column.Values), value => Assert.False(Math.Abs(value) > 1e-9 * loudest));
    }

    [Theory]
    [InlineData("""{"subtract": [{"model": "inspiral-spa", "parameters": {"etta": 0.2}}]}""", "subtract[0].parameters.etta")]
    [InlineData("""{"subtract": [{"model": "inspiral-spa", "parameters": {"eta": 0.3}}]}""", "Give a value from 0.01 to 0.25")]
    [InlineData("""{"subtract": [{"model": "inspiral", "parameters": {}}]}""", "subtract[0].model")]
    [InlineData("""{"subtract": {"model": "inspiral-spa"}}""", "Give a list")]
    [InlineData("""{"builds_on": "out/first"}""", "32 hexadecimal digits")]
    [InlineData("""{"builds_on": "0123456789abcdef0123456789abcdef", "recipe": "paper"}""", "use the recipe auto")]
    public void BadField_IsRefusedWithItsFix(string patch, string message)
    {
        using var catalogue = new ModelCatalogue();
        var json = System.Text.Encoding.UTF8.GetBytes(SmallCandidate.Json(patch));

        var fault = Assert.Throws<InvalidInputException>(() => JobPlan.Of(CandidateReader.Read(json), catalogue).KnownSources.Bind());

        Assert.Contains(message, fault.Message);
    }
}
