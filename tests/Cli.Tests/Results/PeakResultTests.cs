using System.Text.Json;
using Wavemend.Contracts;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Results;

namespace Wavemend.Cli.Tests.Results;

public class PeakResultTests
{
    [Fact]
    public void From_TwoPeaks_GivesEachItsOwnBiasAndTheJobThatOfTheHeavier()
    {
        var result = PeakedJob.Of(10_000, ([0.1, 1], 0.7, 1e-8, 40), ([3, -1], 0.3, 1, 5)).Result;

        Assert.Equal(40, result.Peaks[0].BiasSigma.Value, 1.0);
        Assert.Equal(5, result.Peaks[1].BiasSigma.Value, 0.2);
        Assert.Equal(result.Peaks[0].BiasSigma, result.BiasSigma);
        Assert.Equal(-1, result.Peaks[1].Parameters["p1"].Median, 0.001);
        Assert.Equal(2 * Math.Sqrt(0.7 * 0.3), result.Parameters["p1"].Corrected.Sigma, 0.001);
    }

    [Fact]
    public void From_OnePeak_ChangesNoOtherField()
    {
        var job = PeakedJob.Of(1000, ([0, 1], 1, 1, 40), ([3, -1], 0, 1e-9, 5));
        var parameters = job.Result.Priors().Select((prior, j) => new Inference.Jobs.FreeParameter(new($"p{j}", -20, 20), prior));
        var plain = job.Outcome with { Peaks = [], Search = null };

        var without = JobResult.From("peaks", job.Result.Job, plain, [.. parameters], job.Outcome.Peaks[0].ApproximateBestFit, new());

        Assert.Equal(without.ToJson(), (job.Result with { Peaks = null, Search = null }).ToJson());
    }

    [Theory]
    [InlineData(0.2, 7)]
    [InlineData(0.8, 200.1)]
    [InlineData(1, 200.1)]
    public void From_ApproximateMassOnANegligiblePeak_MeasuresFromTheApproximateModelsHeaviest(double elsewhere, double bias)
    {
        var result = PeakedJob.Of(10_000, ([2, 1], 1, 1 - elsewhere, 7), ([2, -1], 0, elsewhere, 7)).Result;

        Assert.Equal(bias, result.BiasSigma.Value, 0.03 * bias);
        Assert.Equal(7, result.Peaks[0].BiasSigma.Value, 0.2);
    }

    [Theory]
    [InlineData(0, 0.57)]
    [InlineData(0.01, 0.9)]
    [InlineData(1, 0.57)]
    [InlineData(Math.PI, 0.9)]
    public void From_LobesHalfATurnApart_SplitsNeither(double heavier, double weight)
    {
        var lighter = (heavier + Math.PI) % Math.Tau;
        var job = PeakedJob.Of(4000, ([heavier, 1], weight, weight, 0), ([lighter, 1], 1 - weight, 1 - weight, 0));

        var phase = job.Result.Parameters["p0"];

        Assert.Equal(Math.PI * Math.Sqrt(weight * (1 - weight)), phase.Corrected.Sigma, 0.002);
        Assert.Equal(Math.PI, phase.Corrected.High - phase.Corrected.Low, 4 * PeakedJob.Sigma);
        Assert.InRange(phase.Corrected.Median, 0, Math.Tau);
        Assert.Equal(0, phase.ShiftSigma.Value, 0.01);
    }

    [Fact]
    public void Json_Peaks_HaveTheDocumentedNamesAndReadBack()
    {
        var json = PeakedJob.Of(200, ([1, 1], 1, 0.5, 3), ([3, -1], 0, 0.5, 5)).Result.ToJson();

        var root = JsonElement.Parse(json);
        Assert.Equal(
            """{"extent":"images_and_lines","starts":1,"images":512,"draws":2000,"peaks_found":2}""",
            root.GetProperty("search").GetRawText());
        Assert.Equal(
            "status weight approximate_weight accurate_calls samples evidence bias_sigma best_fit approximate_best_fit parameters",
            string.Join(' ', root.GetProperty("peaks")[0].EnumerateObject().Select(field => field.Name)));
        Assert.Equal("negligible", root.GetProperty("peaks")[1].GetProperty("status").GetString());
        Assert.Equal(json, ResultJson.Read(json).ToJson());
    }

    [Fact]
    public void SamplesByPeak_ShuffledSamples_AreSortedAsTheyWereDrawn()
    {
        var job = PeakedJob.Of(1000, ([0, 1], 0.6, 0, 30), ([0, 1.1], 0.39, 0.3, 30), ([3, 1], 0.01, 0.7, 30));

        var places = SamplesByPeak.Corrected(job.Result, job.Outcome.Samples);

        Assert.All(
            job.Outcome.Peaks, (peak, k) => Assert.True(places[k].Select(i => job.Outcome.Samples[i]).ToHashSet().SetEquals(peak.Samples)));
        Assert.Equal([0, 300, 700], SamplesByPeak.Approximate(job.Result, job.Outcome.ApproximateSamples).Select(own => own.Length));
    }

    [Theory]
    [InlineData('a', 30, 32)]
    [InlineData('語', Limits.NameLength - 2, 8)]
    public void Thinned_ThirtyTwoPeaksAndParameters_FitsAMessage(char letter, int nameLength, int peaksKept)
    {
        var peaks = Enumerable.Range(1, 32).Select(k => (Enumerable.Repeat(k / 7.0, 32).ToArray(), 1 / 32.0, 1 / 32.0, 3.0));
        var job = PeakedJob.Of(3200, [.. peaks]);
        job = job with { Names = [.. job.Names.Select((_, j) => $"{new string(letter, nameLength)}{j}")] };

        var bytes = new ResultMessage(job.Result, job.Outcome.Samples, job.Outcome.ApproximateSamples).Thinned(new("key", new('0', 64)));

        Assert.InRange(bytes.Length, 0, Limits.MessageBytes);
        Assert.Equal(peaksKept, ResultMessage.Read(bytes).Result.Peaks.Count);
    }
}
