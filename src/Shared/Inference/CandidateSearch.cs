using System.Numerics;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Inference;

/// <summary>Stands in for a search pipeline on simulated data: finds the approximate model's best fit from the known signal.</summary>
internal static class CandidateSearch
{
    /// <param name="templates">Its estimates are the true parameters.</param>
    /// <param name="signal">The accurate model's spectrum at them, without noise.</param>
    /// <returns>The best fit, inside the prior.</returns>
    public static double[] BestFit(TemplateFamily templates, Spectrum data, Complex[] signal, Workbench bench)
    {
        bench.Report(new StageProgress("Finding the approximate model's best fit"));
        var space = new WaveformSpace(templates, bench);
        var (truth, whitened) = (space.Parameters.Estimate, space.Whitening.Whiten(data.Values));
        var frame = FisherFrame.Find(space.Approximate, truth).Frame;
        var call = new WhitenedCall(0, truth, space.Whitening.Whiten(signal));
        var twin = new TwinFinder(space, Leash.For(space, truth, frame)).FindFirst(call, truth, frame).Twin;
        return space.Parameters.ForUser(
            Peak.Find(new CorrectedModel(space, new NoCorrection()), whitened, truth + twin.Shift, frame).Centre);
    }
}
