using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Observations;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Planning;

/// <summary>All that Train and Evaluate need.</summary>
/// <param name="Accurate">The accurate model as a function of the job's parameters.</param>
internal sealed record AssembledJob(JobPlan Plan, Job Job, IWaveformGenerator Accurate, SignalLayout Layout)
{
    /// <summary>What is analysed. With a taper it costs two approximate calls, so it is made when it is first needed.</summary>
    public Lazy<DataRecord>? Data { get; init; }

    public JobResult Result(Outcome outcome, string dataSha256, string device)
    {
        var reason = Data is not null && DataSummary.TaperWarning(Data.Value) is { } warning
            ? $"{outcome.Reason} {warning}"
            : outcome.Reason;
        return Summarise(outcome with { Reason = reason }, dataSha256, device).For(Plan.Candidate) with { Data = Data?.Value };
    }

    /// <summary>The corrected waveform at the best fit, as a table like the data's. Null if the job has none.</summary>
    public ArrowDocument? BestWaveform(Outcome outcome) => outcome.BestFit is { } best
        ? Segment.Write(
            new("best-fit", new Part(0, 1), SpectrumTables.Like(new(Layout.Grid, Layout.Channels, best.Spectrum), Layout.Sampling)))
        : null;

    private JobResult Summarise(Outcome outcome, string dataSha256, string device) => JobResult.From(
        Plan.Candidate.Id,
        Plan.Candidate.JobId(),
        outcome,
        Plan.Parameters,
        Job.Start,
        Plan.Provenance(Layout) with { DataSha256 = dataSha256, Device = device },
        Plan.Candidate.Truth);
}
