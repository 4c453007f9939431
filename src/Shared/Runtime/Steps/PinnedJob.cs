using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Steps;

/// <summary>A job that has started, read back from the store and joined with this process's models.</summary>
internal sealed record PinnedJob(JobPlan Plan, Observation Data)
{
    /// <exception cref="JobFailedException">A model is not the one that the job started with.</exception>
    public static PinnedJob From(IStore store, StoredJob job, ModelCatalogue catalogue)
    {
        var plan = JobPlan.Of(job.ReadSubmission().ReadCandidate(), catalogue);
        var pin = store.Require(job.Pin, JobPin.Stored.Read);
        RequireVersion(plan.Models.Approximate.Model, pin.ApproximateVersion);
        RequireVersion(plan.Models.Accurate.Model, pin.AccurateVersion);
        return new(plan, store.Require(job.Data, JobData.Read));
    }

    private static void RequireVersion(IWaveformModel model, string pinned)
    {
        if (model.Version != pinned)
        {
            throw new JobFailedException($"The model {model.Name} has version {model.Version} here, but the job started with {pinned}. "
                + "Give every worker the same version, and retry the job.");
        }
    }
}
