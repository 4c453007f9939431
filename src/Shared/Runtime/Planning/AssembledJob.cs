using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Planning;

/// <summary>All that Train and Evaluate need.</summary>
/// <param name="Accurate">The accurate model as a function of the job's parameters.</param>
internal sealed record AssembledJob(JobPlan Plan, Job Job, IWaveformGenerator Accurate, SignalLayout Layout)
{
    public JobResult Result(Outcome outcome, string dataSha256, string device) => JobResult.From(
        Plan.Candidate.Id,
        Plan.Candidate.JobId(),
        outcome,
        Plan.Parameters,
        Job.Start,
        Plan.Provenance(Layout) with { DataSha256 = dataSha256, Device = device },
        Plan.Candidate.Truth);
}
