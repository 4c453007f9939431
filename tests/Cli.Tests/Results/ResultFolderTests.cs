using System.Net;
using SkiaSharp;
using Wavemend.Cli.Results;
using Wavemend.Cli.Results.Plot;
using Wavemend.Contracts.Results;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;

namespace Wavemend.Cli.Tests.Results;

public sealed class ResultFolderTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private string[] Files => [.. Directory.GetFileSystemEntries(folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Write_TrustedJob_GivesEveryFileAndExactSamples()
    {
        var job = ExampleJob.Of(2);
        job.WriteTo(folder.Root);

        Assert.Equal(
            "approximate-samples.csv corner.png report.html result.json samples.arrows samples.csv source-1_result.json",
            string.Join(' ', Files));
        Assert.Equal(job.Names, NumberTable.Read(folder.PathTo("samples.csv")).Names);
        Assert.Equal(job.Outcome.Samples, NumberTable.Read(folder.PathTo("samples.csv")).Rows);
    }

    [Fact]
    public void Write_ResultThatWentThroughJson_GivesTheSameBytes()
    {
        var job = ExampleJob.Of(2);
        job.WriteTo(folder.Root);
        var first = Files.Select(name => File.ReadAllBytes(folder.PathTo(name))).ToList();

        ResultFolder.Write(folder.Root, ResultJson.Read(job.Result.ToJson()), job.Outcome.Samples, job.Outcome.ApproximateSamples);

        Assert.All(Files, (name, k) => Assert.True(File.ReadAllBytes(folder.PathTo(name)).SequenceEqual(first[k]), name));
    }

    [Fact]
    public void Write_FailureOverAnEarlierResult_RemovesItsSamplesAndNothingElse()
    {
        ExampleJob.Of(1).WriteTo(folder.Root);
        File.WriteAllText(folder.PathTo("notes.txt"), "mine");

        ResultFolder.Write(folder.Root, JobResult.Failed("source-1", "job", "The model crashed.", new()), [], []);

        Assert.Equal(["notes.txt", "report.html", "result.json"], Files);
        Assert.Contains("The model crashed.", File.ReadAllText(folder.PathTo("report.html")));
    }

    [Fact]
    public void Write_FileThatCannotBeReplaced_LeavesNoResultAndNoDraft()
    {
        File.WriteAllText(folder.PathTo("result.json"), "of an earlier run");
        Directory.CreateDirectory(folder.PathTo("corner.png"));

        Assert.Throws<IOException>(() => ExampleJob.Of(1).WriteTo(folder.Root));

        Assert.DoesNotContain(Files, name => name == "result.json" || name.EndsWith(".partial", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 110)]
    [InlineData(3, 1e6)]
    [InlineData(14, 110)]
    public void Corner_AnyBias_ShowsBothPosteriorsAsAreas(int parameters, double bias)
    {
        var job = ExampleJob.Of(parameters, bias, samples: 500);

        var plots = CornerPlots.Draw(job.Result, job.Outcome.Samples, job.Outcome.ApproximateSamples);

        // The legend alone has some hundred pixels of each colour.
        using var picture = SKBitmap.Decode(plots.Parameters);
        var pixels = picture.Pixels;
        Assert.InRange(pixels.Count(pixel => pixel.Red > pixel.Blue + 20), 2000, pixels.Length);
        Assert.InRange(pixels.Count(pixel => pixel.Blue > pixel.Red + 20), 2000, pixels.Length);
        Assert.Equal(parameters > 1, plots.Axes is not null);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    public void Write_SamplerThatNeverMoved_StillReports(int samples)
    {
        var stuck = new Outcome(Verdict.Untrusted, "Stuck.", 3, 1) { Samples = [.. Enumerable.Repeat(new[] { 1.0, 0.0 }, samples)] };

        new ExampleJob("stuck", ["a", "b"], stuck).WriteTo(folder.Root);

        var page = File.ReadAllText(folder.PathTo("report.html"));
        Assert.Contains("do not rely on these samples", page);
        Assert.Contains("<td>1 ±0</td>", WebUtility.HtmlDecode(page));
    }

    [Fact]
    public void Write_HostileText_StaysTextAndInsideTheFolder()
    {
        ExampleJob.Of(2).WithHostileText().WriteTo(folder.PathTo("out"));

        Assert.Equal(["out"], Files);
        Assert.Single(Directory.GetFiles(folder.PathTo("out"), "*_result.json"));
        Assert.DoesNotMatch("<script|<img src=x", File.ReadAllText(folder.PathTo("out/report.html")));
    }
}
