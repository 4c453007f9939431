using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Observations;
using Wavemend.Runtime.Calls;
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
    /// <param name="upstream">The samples that the candidate names.</param>
    /// <exception cref="InvalidInputException">The data or the candidate are at fault, or do not suit each other.</exception>
    public LocalJob(DataTable table, Candidate candidate, ModelCatalogue catalogue, string? storedSha256 = null, DataTable? upstream = null)
    {
        if (candidate.Upstream is not null && upstream is null)
        {
            throw new InvalidInputException(
                "upstream", "there is no store in which to look those samples up", "Remove it, and give infer their file with --upstream.");
        }

        var plan = JobPlan.Of(candidate, catalogue).With(upstream);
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
    /// <param name="earlier">The job that the candidate builds on.</param>
    public (JobResult Result, Outcome Outcome) Run(ResumeFolder state, Workbench bench, EarlierJob? earlier = null)
    {
        if (job.Plan.Candidate.BuildsOn != earlier?.Id)
        {
            throw new InvalidInputException(
                "builds_on", "there is no store in which to look that job up", "Remove it, and give infer its folder with --builds-on.");
        }

        earlier?.RequireSameModels(job.Plan);
        var calls = state.Claim(job, dataSha256, bench.Cancellation);
        var first = earlier is null ? null : state.Inherit(earlier, job);
        var (outcome, model) = RunToEnd(state, calls, bench, first);
        JobResult? result = null;
        Threads.Run(() => state.KeepForLaterJobs(job, model), () => result = job.Result(outcome, dataSha256, bench.Device.Name));
        if (outcome.Verdict == Verdict.Failed)
        {
            state.ForgetFailedCalls();
        }

        return (result!, outcome);
    }

    /// <summary>See <see cref="AssembledJob.BestWaveform"/>.</summary>
    public byte[]? BestWaveform(Outcome outcome) => job.BestWaveform(outcome)?.ToBytes();

    /// <summary>The cache is let go when this returns.</summary>
    private (Outcome Outcome, ErrorModel? Model) RunToEnd(ResumeFolder state, IAccurateCalls calls, Workbench bench, TrainingRequest? first)
    {
        using var cache = state.NewCache();
        var steps = new RecipeSteps(job.Plan.Recipe, job.Job, calls, bench with { Cache = cache });
        return (steps.RunToEnd(first), steps.Model);
    }
}
