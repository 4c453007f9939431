using Wavemend.Contracts.Messages;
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
        var plan = PlanOf(store, job, catalogue);
        var upstream = plan.Candidate.Upstream is null ? null : store.Require(job.Upstream, Segment.Read).Table;
        return new(plan.With(upstream), store.Require(job.Data, JobData.Read));
    }

    /// <summary>The same without its data.</summary>
    public static JobPlan PlanOf(IStore store, StoredJob job, ModelCatalogue catalogue)
    {
        var (candidate, pin) = (job.ReadSubmission().ReadCandidate(), store.Require(job.Pin, JobPin.Stored.Read));
        var (name, version) = (candidate.Accurate.Model, pin.AccurateVersion);
        var accurate = pin.Accurate is null
            ? null
            : new DescribedModel(name, version, pin.Accurate, () => RequireVersion(catalogue.Named(name, "accurate.model"), version));
        var plan = JobPlan.Of(candidate, catalogue, accurate);
        RequireVersion(plan.Models.Approximate.Model, pin.ApproximateVersion);
        RequireVersion(plan.Models.Accurate.Model, pin.AccurateVersion);
        return plan;
    }

    private static IWaveformModel RequireVersion(IWaveformModel model, string pinned)
    {
        if (model.Version != pinned)
        {
            throw new JobFailedException($"The model {model.Name} has version {model.Version} here, but the job started with {pinned}. "
                + "Give every worker the same version, and retry the job.");
        }

        return model;
    }
}
