using System.Net;
using System.Text.Json;
using CsCheck;
using SkiaSharp;
using Wavemend.Cli.Results;
using Wavemend.Cli.Results.Page;
using Wavemend.Cli.Results.Plot;
using Wavemend.Contracts.Messages;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;

namespace Wavemend.Cli.Tests.Results;

public class PeakPresentationTests
{
    private static readonly PeakedJob TwoPeaks = PeakedJob.Of(1000, ([0, 1], 0.67, 6e-8, 40), ([3, -1], 0.33, 1 - 6e-8, 40));

    [Fact]
    public void ClosingTable_TwoPeaks_GivesBothWeightsOfEachAndTheSearch()
    {
        var output = new StringWriter();

        ClosingTable.Write(output, TwoPeaks.Result);

        Assert.Matches(@"1 +│ corrected +│ 67% +│ 6e-8 .*\s+│ 2 +│ corrected +│ 33% +│ >99\.9% ", output.ToString());
        Assert.Matches(@"σ at peak 1, .*\s+searched +images and lines, not the whole prior: 2 peaks found from 1 start", output.ToString());
    }

    [Fact]
    public void Report_TwoPeaksWithAHostileName_SaysHowFarItLookedAndKeepsTextAsText()
    {
        var job = TwoPeaks with { Names = [ExampleJob.Hostile, "b"] };

        var page = ReportPage.Write(job.Result, plots: null);

        Assert.Contains("<td>corrected</td>\n<td>67%</td>\n<td>6e-8</td>", page);
        Assert.Contains("too large to search whole", WebUtility.HtmlDecode(page));
        Assert.DoesNotMatch("<script|<img src=x", page);
    }

    [Fact]
    public void Bilby_TwoPeaks_HasThemAndTheSearchInItsMetadata()
    {
        var facts = JsonElement.Parse(BilbyJson.Write(TwoPeaks.Result, TwoPeaks.Outcome.Samples))
            .GetProperty("meta_data").GetProperty("wavemend");

        Assert.Equal([0.67, 0.33], facts.GetProperty("peaks").EnumerateArray().Select(peak => peak.GetProperty("weight").GetDouble()));
        Assert.Equal("images_and_lines", facts.GetProperty("search").GetProperty("extent").GetString());
    }

    [Fact]
    public void Corner_FourPeaksFarApart_ShowsEachInItsColourAndAlikeFromTheStoredResult()
    {
        var job = PeakedJob.Of(1000, ([0, 1], 0.5, 0, 9), ([3, -1], 0.3, 1, 9), ([1, 8], 0.15, 0, 9), ([5, -7], 0.05, 0, 9));
        var message = new ResultMessage(job.Result, job.Outcome.Samples, job.Outcome.ApproximateSamples);
        var stored = ResultMessage.Read(ResultMessage.Write(message).ToBytes());

        var plots = CornerPlots.Draw(job.Result, job.Outcome.Samples, job.Outcome.ApproximateSamples);

        // The legend's swatch has under a hundred pixels of each colour.
        using var picture = SKBitmap.Decode(plots.Parameters);
        var counts = picture.Pixels.CountBy(pixel => pixel).ToDictionary();
        Assert.All(Enumerable.Range(0, 4), k => Assert.InRange(counts[Look.OfPeak(k).Colour], 500, int.MaxValue));
        Assert.True(plots.All.SequenceEqual(CornerPlots.Draw(stored.Result, stored.Samples, stored.ApproximateSamples).All));
    }

    [Fact]
    public void Corner_UnresolvedPeakAndOneWithASingleSample_StillHaveTheirRows()
    {
        var job = PeakedJob.Of(200, ([1, 1], 0.995, 1, 3), ([3, -1], 0.005, 0, 3), ([5, 4], 0, 0, 3));
        var unresolved = job.Outcome.Peaks[2] with { Status = PeakStatus.Unresolved, BestFit = null };
        job = job with { Outcome = job.Outcome with { Peaks = [.. job.Outcome.Peaks.Take(2), unresolved] } };
        var (samples, approximate) = (job.Outcome.Samples, job.Outcome.ApproximateSamples);

        var rows = PeakLayers.AllOf(job.Result, samples, approximate, job.Result.Pair(samples, approximate));

        Assert.Equal([true, false, false], rows.Select(row => row.HasShape));
        Assert.NotNull(CornerPlots.Draw(job.Result, samples, approximate).Peaks);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.05, 2)]
    [InlineData(0.65, 2)]
    [InlineData(0.9, 2)]
    [InlineData(1, 1)]
    public void CoreAndTails_LevelTailAThousandWidthsLong_IsPartedFromItsCore(double tailShare, int parts)
    {
        var normal = new RandomStream(0, nameof(PeakPresentationTests)).Gaussians(4000);
        double[] samples = [.. normal.Select((z, i) => i < tailShare * normal.Length ? i / tailShare / 4 : z)];

        var windows = CoreAndTails.Of(samples);

        Assert.Equal(parts, windows.Length);
        Assert.InRange(windows[0].Length, 4, tailShare < 1 ? 14 : 1200);
    }

    [Fact]
    public void BrokenAxis_AnyManyWindows_ShowsTheMiddleOfEachInOrder()
    {
        var window = Gen.Select(Gen.Double[-1000, 1000], Gen.Double[-3, 3], (low, power) => new Window(low, low + Math.Pow(10, power)));
        window.Array[1, 16].Sample(
            windows =>
            {
                var pieces = BrokenAxis.Showing(windows);
                Assert.All(windows, one => Assert.Contains(pieces, piece => piece.Window.Contains(one.Middle)));
                Assert.All(pieces.Zip(pieces[1..]), two => Assert.True(two.First.Window.High <= two.Second.Window.Low));
            },
            seed: "0000000000001",
            iter: 500);
    }
}
