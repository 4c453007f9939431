using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Ingest.Observations;
using Wavemend.Observations;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Pipeline.Tests.Workers;

[Collection(nameof(Deployment))]
public class GapTests
{
    private const double Epoch = 1.4e9, Step = 100;

    [Fact]
    public void GrowingSeries_WithDeclaredGapsAndANoiseTableSentApart_GivesTheResultOfInfer()
    {
        var source = SmallJob.Injection.Prepare();
        var grid = source.Spectrum.Grid;
        var series = SpectrumTables.InTime(source.Spectrum, new(Epoch, Step, 0));
        double[] frequencies = [.. Enumerable.Range(0, 20).Select(i => 2.5e-3 + 1.25e-4 * i)];
        double[] curve = [.. frequencies.Select(NoiseCurves.Named("lisa", 1e5))];
        var densities = new Dictionary<string, double[]> { ["psd"] = [.. curve, .. curve.Select(density => 1.2 * density)] };
        var noise = new TabulatedNoise([.. frequencies, .. frequencies], densities, null)
        {
            TimeSeconds = [.. frequencies.Select(_ => Epoch), .. frequencies.Select(_ => Epoch + 1e5)],
        };
        var candidate = SmallJob.CandidateOf(source) with
        {
            Window = new(Epoch, grid.DurationSeconds),
            Band = new(grid.LowHz, grid.HighHz),
            Noise = new SentNoise("noise"),
        };
        TimeWindow[] gaps = [new(Epoch, 10 * Step), new(Epoch + 400 * Step, 30 * Step), new(Epoch + 420 * Step, 30 * Step)];
        using var pipeline = new Deployment();
        pipeline.Start();
        bool IsWaiting()
        {
            Deployment.Until(() => pipeline.Lag(Topic.Segments) + pipeline.Lag(Topic.Candidates) == 0);
            return new StoredJob(pipeline.Store, candidate.JobId()).ReadProgress().Stage == JobStage.Waiting;
        }

        pipeline.Send(candidate);
        pipeline.Send(new Segment("small", null, series.Slice(10, 390)), new Segment("small", null, series.Slice(450, 550)));
        Assert.True(IsWaiting());
        pipeline.Send(new Segment("small", null, GapTables.Write(gaps)));
        Assert.True(IsWaiting());
        pipeline.Send([.. Segment.Split("noise", NoiseTables.Write(noise), grows: false)]);

        var local = SmallJob.Infer(series, candidate with { Noise = noise, Gaps = [.. gaps.Select(gap => new StatedGap(gap))] });
        var sent = pipeline.ResultOf(candidate.JobId());
        Assert.Equal(Verdict.Trusted, sent.Result.Verdict);
        Assert.Equal(local.Result.Parameters["eta"].Corrected, sent.Result.Parameters["eta"].Corrected);
        Assert.Equal([[Epoch, 1000], [Epoch + 40_000, 5000]], sent.Result.Data.Gaps.Single().StartAndDurationS);
        Assert.Equal(("small", 0.94), (sent.Result.Data.Observation, sent.Result.Data.DutyCycle));
    }

    [Theory]
    [InlineData(20, 20, null)]
    [InlineData(19.5, 20, null)]
    [InlineData(20, 19, "the times from 39 to 40 s")]
    [InlineData(25, 100, "the times from 20 to 25 s")]
    public void Coverage_WithADeclaredGap_WaitsOnlyForSamplesOutsideIt(double start, double duration, string? missing)
    {
        string[] names = [new Stretch(0, 19, 1).Name, new Stretch(40, 49, 1).Name];

        Assert.Equal(missing, Coverage.Of(names, new TimeWindow(0, 50), [new(start, duration)]).Missing);
    }

    [Fact]
    public void Split_GrowingSeriesThatLacksRowsBetweenTwoSegments_LeavesNothingToWaitFor()
    {
        const int Rows = 100_000;
        double[] times = [.. Enumerable.Range(0, Rows).Select(row => row < Rows / 2 ? row : row + 7.0)];

        var names = Segment.Split("x", new([new("time_s", times), new("I", times)]), grows: true).Select(Coverage.NameOf).ToList();

        Assert.Equal(2, names.Count);
        Assert.Null(Coverage.Of(names, new TimeWindow(0, Rows + 7)).Missing);
    }
}
