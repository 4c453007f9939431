using System.Text;
using System.Text.Json;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Fixtures.Ground;
using Wavemend.Numerics.Algebra;
using Wavemend.Observations;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Outside.Tests.Pipeline;

[Collection("Deployment")]
public class BroadPosteriorTests
{
    private static readonly int[] Known = [GroundModel.Tilt, 6, 8, 9];

    [Fact]
    public void ReweightedJob_WhoseUpstreamSamplesComeLast_GivesTheResultOfInfer()
    {
        var trial = GroundEvent.Make(seed: 1003, free: GroundEvent.KnownSky);
        var source = GroundEvent.Make(seed: 1003).Truth;
        var names = trial.Job.Templates.Parameters.Select(parameter => parameter.Name).ToList();
        var samples = BroadJob.Sample(trial, 6000);
        var columns = names.Zip(samples.Columns(), (name, values) => new DataColumn(name, values));
        var upstream = new DataTable([new(SampleTables.Weight, [.. samples.Select(_ => 1.0)]), .. columns]);
        var data = SpectrumTables.InFrequency(new Spectrum(GroundModel.Grid, ["H1", "L1"], trial.Space.Whitening.Colour(trial.Job.Data)));
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes($$"""
            {
              "id": "merger", "observation": "merger", "upstream": "earlier", "samples": 2000,
              "approximate": { "model": "plain" }, "accurate": { "model": "harmonics" },
              "estimate": {{JsonSerializer.Serialize(names.Zip(trial.Job.Start).ToDictionary())}},
              "fixed": {{JsonSerializer.Serialize(Known.ToDictionary(j => GroundModel.Parameters[j].Name, j => source[j]))}},
              "noise": { "frequency_hz": [1, 1000], "psd": [8, 8] },
              "priors": {
                "chirp_mass": { "power_law": [20, 45, 1] }, "mass_ratio": { "power_law": [0.25, 1, -1] },
                "chi_1": { "table": { "x": [-0.99, -0.3, 0, 0.3, 0.99], "density": [0, 1.2, 4, 1.2, 0] } },
                "chi_2": { "table": { "x": [-0.99, -0.3, 0, 0.3, 0.99], "density": [0, 1.2, 4, 1.2, 0] } },
                "distance": { "power_law": [50, 2000, 2] }, "phase": { "periodic": [0, 6.2832] }, "time": { "uniform": [0.2, 0.4] }
              }
            }
            """));
        using var catalogue = new ModelCatalogue(
            new ServedGroundModel("plain", new()), new ServedGroundModel("harmonics", GroundEvent.Usual));
        using var folder = new TemporaryFolder();
        using var state = new ResumeFolder(folder.Root);
        var (result, outcome) = new LocalJob(data, candidate, catalogue, upstream: upstream).Run(state, Trial.Bench());
        using var pipeline = new Wavemend.Pipeline.Tests.Workers.Deployment();
        pipeline.Start(pipeline.Store, catalogue);

        pipeline.Send(Segment.Split("merger", data, grows: false));
        pipeline.Send(candidate);
        pipeline.Send(Segment.Split("earlier", upstream, grows: false));

        Assert.True(result is { Verdict: Verdict.Trusted, Sampler: "upstream", ApproximateCalls: > 6000 }, result.Reason);
        pipeline.AssertEndsAs(ResultMessage.Of(result, outcome));
        var sent = pipeline.ResultOf(result.Job);
        var places = sent.Samples.Select(sample => outcome.Samples.ToList().FindIndex(sample.SequenceEqual));
        Assert.Equal(places.Select(place => outcome.LogLikelihoods[place]), sent.LogLikelihoods);
    }
}
