using System.Numerics;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference;

/// <summary>Stands in for a search pipeline on simulated data: finds the approximate model's best fit from the known signal.</summary>
internal static class CandidateSearch
{
    /// <param name="job">It starts at the true parameters.</param>
    /// <param name="signal">The accurate model's spectrum at them, without noise.</param>
    /// <returns>The best fit, inside the prior.</returns>
    public static double[] BestFit(Job job, Complex[] signal, Workbench bench)
    {
        bench.Report(new StageProgress("Finding the approximate model's best fit"));
        var space = new WaveformSpace(job.Templates, bench);
        var truth = job.Start;
        var frame = FisherFrame.Find(space.Approximate, truth).Frame;
        var call = new WhitenedCall(0, truth, space.Whitening.Whiten(signal));
        var twin = new TwinFinder(space, Leash.For(space, truth, frame)).FindFirst(call, truth, frame).Twin;
        return space.Parameters.ForUser(
            Peak.Find(new CorrectedModel(space, new NoCorrection()), job.Data, truth + twin.Shift, frame).Centre);
    }
}
