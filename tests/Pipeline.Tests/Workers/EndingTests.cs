using Wavemend.Contracts.Messages;
using Wavemend.Faults;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>Faults that must end a job, with their reason.</summary>
[Collection(nameof(Deployment))]
public class EndingTests
{
    [Theory]
    [InlineData("data.arrows", "cut", "was cut short or altered")]
    [InlineData("models/000000.arrows", "flip", "was cut short or altered")]
    [InlineData("calls/000000.arrows", "flip", "was cut short or altered")]
    [InlineData("pin.arrows", "delete", "is missing")]
    public void StoredObject_DamagedInMidJob_FailsTheJobByName(string name, string damage, string cause)
    {
        using var pipeline = new Deployment();
        var job = TrainOnce(pipeline);
        var path = pipeline.PathOf(job.Folder / name);
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(path, damage == "cut" ? bytes[..100] : bytes);
        if (damage == "delete")
        {
            File.Delete(path);
        }

        pipeline.Start("evaluator");

        AssertFails(pipeline, job, $"{job.Folder / name} {cause}");
    }

    [Fact]
    public void Model_ChangedInMidJob_FailsTheJob()
    {
        using var pipeline = new Deployment();
        var job = TrainOnce(pipeline);

        pipeline.Probe.Version = "2";
        pipeline.Start("evaluator");

        AssertFails(pipeline, job, "probe has version 2 here, but the job started with 1");
    }

    [Fact]
    public void Job_PastItsDeadline_FailsAndKeepsThatResultWhenWorkResumes()
    {
        using var pipeline = new Deployment(settings => settings with { SweepS = 0.1 });
        var job = pipeline.SubmitSmallJob();
        pipeline.Start("ingest");
        Deployment.Until(() => pipeline.Store.Contains(job.Pin));
        Assert.False(job.IsFinished);

        pipeline.Clock.Ahead = TimeSpan.FromSeconds(pipeline.Settings.JobTimeoutS + 1);
        AssertFails(pipeline, job, "job_timeout_s");

        pipeline.Start("trainer");

        Deployment.Until(() => pipeline.Lag(Topic.TrainingRequests) == 0);
        Assert.Equal(0, pipeline.Probe.Calls);
    }

    [Fact]
    public void Job_CancelledWhileItRuns_StopsCallingAndSendsTheCancellation()
    {
        using var pipeline = new Deployment();
        var job = pipeline.SubmitSmallJob();
        pipeline.Probe.InCall = number =>
        {
            if (number >= 3)
            {
                pipeline.Store.Put(job.Result, ResultMessage.Write(job.Failure("Cancelled.")));
                Thread.Sleep(3000);
            }
        };

        pipeline.Start();

        AssertFails(pipeline, job, "Cancelled.");
        Assert.InRange(pipeline.Probe.Calls, 3, SmallJob.Expected.Result.AccurateCalls - 1);
    }

    [Fact]
    public void UnforeseenException_InAModel_FailsTheJobAndNotTheWorker()
    {
        using var pipeline = new Deployment();
        pipeline.Probe.InCall = _ => throw new InvalidCastException("oops");
        pipeline.Start();

        AssertFails(pipeline, pipeline.SubmitSmallJob(), "InvalidCastException: oops");
        Deployment.Until(() => pipeline.Lag(Topic.TrainingRequests) == 0);
    }

    [Fact]
    public void Crashes_CountOnlyWhileNothingNewIsStored()
    {
        using var folder = new TemporaryFolder();
        var store = new FolderStore(folder.Root);
        var job = new StoredJob(store, new string('a', 32));
        CrashMarker Begin() => new(store, job, maxCrashes: 2, CancellationToken.None);

        Begin();
        Begin().Dispose();
        Begin();

        Assert.Contains("2 workers in a row died", Assert.Throws<JobFailedException>(Begin).Message);
        store.Add(job.Calls.Numbered(0), new byte[1]);
        Begin().Dispose();
    }

    [Fact]
    public void Job_TooLargeForMemory_IsRefusedBeforeTraining()
    {
        var outcome = new RecipeSteps(new Greedy(), null, null, Trial.Bench()).RunToEnd();

        Assert.Equal((Verdict.Failed, 0), (outcome.Verdict, outcome.AccurateCalls));
        Assert.Contains("needs about 1E+06 GB of memory", outcome.Reason);
    }

    private static StoredJob TrainOnce(Deployment pipeline)
    {
        pipeline.Start("ingest", "trainer");
        var job = pipeline.SubmitSmallJob();
        pipeline.Await(Topic.Models, bytes => StepMessage.Read(bytes, StepMessage.ModelFormat), 1);
        return job;
    }

    private static void AssertFails(Deployment pipeline, StoredJob job, string reason)
    {
        var message = pipeline.ResultOf(job.Id);
        Assert.Equal((Verdict.Failed, "small", 0), (message.Result.Verdict, message.Result.Id, message.Samples.Count));
        Assert.Contains(reason, message.Result.Reason);
    }

    private sealed class Greedy : IRecipe
    {
        public string Name => "greedy";

        public int Version => 1;

        public long EstimateBytes(Job job) => 1_000_000_000_000_000;

        public IEnumerable<InputFault> Check(JobSettings settings) => [];

        public ErrorModel Train(Job job, TrainingRequest request, ErrorModel previous, IAccurateCalls accurate, Workbench bench) =>
            throw new NotSupportedException();

        public Decision Evaluate(Job job, ErrorModel model, Workbench bench) => throw new NotSupportedException();

        public ICorrectedWaveforms Open(TemplateFamily templates, ErrorModel model, Workbench bench) => throw new NotSupportedException();
    }
}
