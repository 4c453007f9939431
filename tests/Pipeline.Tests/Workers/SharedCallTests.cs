using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Results;
using Wavemend.Ingest;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>A call is paid for once, whichever job asks.</summary>
[Collection(nameof(Deployment))]
public class SharedCallTests
{
    private static int CallsOfOneJob => SmallJob.Expected.Result.AccurateCalls;

    [Fact]
    public void Candidate_WithAnotherBudgetOrSampleCountOrRetried_RepeatsNoCall()
    {
        using var pipeline = new Deployment();
        var host = pipeline.Start();
        pipeline.Send(SmallJob.Parts());
        Assert.Equal(Verdict.Untrusted, Run(pipeline, SmallJob.Candidate with { MaxAccurateCalls = 3 }).Verdict);
        var paid = pipeline.Probe.Calls;

        pipeline.Send(SmallJob.Candidate);
        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal(200, Run(pipeline, SmallJob.Candidate with { Samples = 200 }).Samples);
        Assert.Equal(CallsOfOneJob, Run(pipeline, SmallJob.Candidate with { Run = 1 }).AccurateCalls);

        Assert.Equal(CallsOfOneJob, pipeline.Probe.Calls);
        Assert.Equal(paid + 2 * CallsOfOneJob, host.Metric("wavemend_reused_calls_total"));
        Assert.Equal(0, host.Metric("wavemend_repeated_calls_total"));

        pipeline.Probe.Version = "2";
        Run(pipeline, SmallJob.Candidate with { Run = 2 });
        Assert.Equal(2 * CallsOfOneJob, pipeline.Probe.Calls);
    }

    [Fact]
    public void Pruning_KeepsTheOldCallsThatARecentJobRefersTo()
    {
        using var pipeline = new Deployment();
        pipeline.Start();
        pipeline.Send(SmallJob.Parts());
        var old = new StoredJob(pipeline.Store, Run(pipeline, SmallJob.Candidate).Job);
        Deployment.Until(() => !old.IsOpen);
        foreach (var file in pipeline.Store.List(SharedSpectra.All).Concat(pipeline.Store.List(old.Folder)).Select(entry => entry.Key))
        {
            File.SetLastWriteTimeUtc(pipeline.PathOf(file), DateTime.UtcNow.AddDays(-2));
        }

        List<StoreKey> Expired() => [.. Pruning.Expired(pipeline.Store, DateTimeOffset.UtcNow.AddDays(-1)).Select(entry => entry.Key)];
        Assert.Empty(Expired());
        File.SetLastWriteTimeUtc(pipeline.PathOf(old.Result), DateTime.UtcNow.AddDays(-2));
        Assert.Equal(CallsOfOneJob, Expired().Count(key => key.IsBelow(SharedSpectra.All)));

        var recent = Run(pipeline, SmallJob.Candidate with { MaxAccurateCalls = 3 });

        Assert.Equal(CallsOfOneJob - recent.AccurateCalls, Expired().Count(key => key.IsBelow(SharedSpectra.All)));
        Assert.Equal(CallsOfOneJob, Expired().Count(key => key.IsBelow(old.Calls)));
    }

    private static JobResult Run(Deployment pipeline, Candidate candidate)
    {
        pipeline.Send(candidate);
        return pipeline.ResultOf(candidate.JobId()).Result;
    }
}
