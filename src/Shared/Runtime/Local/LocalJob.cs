using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Steps;

namespace Wavemend.Runtime.Local;

/// <summary>One job in one process, through the pipeline's two steps. <c>infer</c>, <c>calibrate</c> and the library run this.</summary>
internal sealed class LocalJob
{
    private readonly AssembledJob job;
    private readonly string dataSha256;

    /// <summary>Checks the input, and keeps only the part of the table that the candidate uses.</summary>
    /// <param name="storedSha256">From <see cref="ResumeFolder.DataSha256"/>: a job goes on with the likelihood that it began with.</param>
    /// <exception cref="InvalidInputException">The data or the candidate are at fault, or do not suit each other.</exception>
    public LocalJob(DataTable table, Candidate candidate, ModelCatalogue catalogue, string? storedSha256 = null)
    {
        var plan = JobPlan.Of(candidate, catalogue);
        var observation = plan.Observe(table);
        if (storedSha256 is not null && storedSha256 != observation.Sha256())
        {
            observation = FirstReading.Matching(table, candidate, storedSha256) ?? observation;
        }

        (job, dataSha256) = (plan.Admit(observation), observation.Sha256());
        DataDescription = DataSummary.InWords(job.Data!.Value);
    }

    /// <summary>How the data were read, in words.</summary>
    public string DataDescription { get; }

    /// <summary>Runs to a verdict, and repeats no accurate call that <paramref name="state"/> holds.</summary>
    /// <exception cref="InvalidInputException">The state belongs to another job.</exception>
    public (JobResult Result, Outcome Outcome) Run(ResumeFolder state, Workbench bench)
    {
        var calls = state.Claim(job, dataSha256, bench.Cancellation);
        var (outcome, model) = RunToEnd(state, calls, bench);
        state.KeepForLaterJobs(job, model);
        if (outcome.Verdict == Verdict.Failed)
        {
            state.ForgetFailedCalls();
        }

        return (job.Result(outcome, dataSha256, bench.Device.Name), outcome);
    }

    /// <summary>The cache is let go when this returns.</summary>
    private (Outcome Outcome, ErrorModel? Model) RunToEnd(ResumeFolder state, IAccurateCalls calls, Workbench bench)
    {
        using var cache = state.NewCache();
        var steps = new RecipeSteps(job.Plan.Recipe, job.Job, calls, bench with { Cache = cache });
        return (steps.RunToEnd(), steps.Model);
    }
}
