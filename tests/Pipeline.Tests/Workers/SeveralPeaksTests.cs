using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;

namespace Wavemend.Pipeline.Tests.Workers;

[Collection(nameof(Deployment))]
public class SeveralPeaksTests
{
    [Fact]
    public void FarPeakThatOnlyAStartFinds_WithATrainerStoppedOnIt_GivesTheResultOfInfer()
    {
        // The waveform repeats when its time moves by the data's duration, which is no image of the peak.
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json("""
            {
              "observation": "small", "samples": 500, "band_hz": null, "fixed": { "dist": 20, "phase": 2, "eta": 0.16 },
              "approximate": { "options": { "tail_weight": 0.9999 } }, "accurate": { "model": "probe" },
              "estimate": { "dist": null, "phase": null, "eta": null }, "starts": [{ "time": 1.9e5 }],
              "priors": { "time": { "uniform": [8e4, 2e5] }, "phase": null }
            }
            """)));
        var expected = SmallJob.Infer(SmallJob.Data, candidate);
        using var pipeline = new Deployment();
        pipeline.Start("ingest", "evaluator");
        var trainer = pipeline.Start("trainer");
        pipeline.Probe.InCall = number => (number == expected.Result.AccurateCalls - 2 ? trainer : null)?.BeginStop();

        pipeline.Send(SmallJob.Parts());
        pipeline.Send(candidate);
        Deployment.Until(() => pipeline.Probe.Calls >= expected.Result.AccurateCalls - 2);
        trainer.Stop();
        pipeline.Start("trainer");

        var sent = pipeline.ResultOf(candidate.JobId());
        Assert.True(sent.Result.Verdict == Verdict.Trusted, sent.Result.Reason);
        Assert.Equal(expected.Samples, sent.Samples);
        Assert.Equal(expected.Result.AccurateCalls, pipeline.Probe.Calls);
        Assert.Equal([PeakStatus.Corrected, PeakStatus.Corrected], sent.Result.Peaks.Select(peak => peak.Status));
        Assert.InRange(sent.Samples.Count(sample => sample[1] > 1.5e5), 220, 280);
    }
}
