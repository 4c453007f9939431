using Wavemend.Inference.Auto.Joining;
using Wavemend.Inference.Auto.Reweighting;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Training;

namespace Wavemend.Inference.Auto;

/// <summary>
/// Decides whether a job reweights. It does where the whole prior can be sampled, the models differ little, and a shift is no use.
/// </summary>
internal sealed class RegimeChoice(WaveformSpace space, Job job, IAccurateCalls accurate)
{
    /// <summary>A shift that is of any use has its waveforms within the noise after this many batches.</summary>
    private const int BatchesOfGrace = 2;

    /// <summary>
    /// Before any batch: for a posterior with no peak to speak of. Its one call is also the first that a shift would make.
    /// </summary>
    /// <param name="fit">The approximate model's best fit from the estimate.</param>
    /// <param name="wasReweighted">Whether it builds on a job that was, and has that job's calls.</param>
    public (Breadth Breadth, CallLedger Ledger)? AtStart(Lazy<Peak> fit, bool wasReweighted)
    {
        Peak peak;
        try
        {
            peak = fit.Value;
        }
        catch (JobFailedException)
        {
            return null; // the search for peaks may yet find the signal, and otherwise gives this reason
        }

        var ledger = Ledger(spent: 0, failed: 0);
        return (wasReweighted || Breadth.IsLoose(space.Parameters, peak)) && Breadth.Of(space, peak, job.Settings.Seed) is { } breadth
            && ledger.MakeNear(peak.Centre, peak.Frame, job.Settings.Seed) is { } call && breadth.ModelsAgreeAt(space, call)
                ? (breadth, ledger)
                : null;
    }

    /// <summary>After a batch: for a peak whose shift has shown that it will not converge. All its calls are learned from.</summary>
    public (Breadth Breadth, CallLedger Ledger)? After(JoinedState state, int spent)
    {
        if (!state.Peaks.Any(peak => peak.Measured is { Batches: BatchesOfGrace, State.HeldOut.IsSmall: false }))
        {
            return null;
        }

        var (centre, frame, _) = state.Peaks.MinBy(peak => peak.Approximate.Residual)!.Approximate;
        var (peak, ledger) = (Peak.At(new CorrectedModel(space, new NoCorrection()), centre, frame), Ledger(spent, state.FailedCalls));
        return Breadth.Of(space, peak, job.Settings.Seed) is { } breadth
            && breadth.ModelsAgreeAt(space, ledger.RecallAll().First())
                ? (breadth with { Seeds = [.. state.Peaks.Select(known => known.Approximate.Centre)] }, ledger)
                : null;
    }

    public CallLedger Ledger(int spent, int failed) => new(accurate, space, ReweightingEvaluation.Budget(job.Settings), spent, failed);
}
