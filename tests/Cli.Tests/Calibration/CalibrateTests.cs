using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Calibration;

public sealed class CalibrateTests : IDisposable
{
    private const string Priors = """
        {"samples": 500,
         "priors": {"chirp_mass": {"uniform": [9e4, 1.1e5]}, "eta": {"uniform": [0.12, 0.2]}, "dist": {"log_uniform": [10, 60]}}}
        """;

    private readonly TemporaryFolder folder = new();

    public CalibrateTests() => File.WriteAllText(folder.PathTo("source.json"), SmallCandidate.Json(Priors));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Calibrate_BiasedModel_FailsBeforeTheCorrectionPassesAfterItAndResumes()
    {
        var few = await RunAsync("--sources", "2");
        var written = File.GetLastWriteTimeUtc(folder.PathTo("out/sources/1.json"));

        var run = await RunAsync("--sources", "12", "--json");

        var summary = JsonNode.Parse(run.Output);
        Assert.Equal((3, 0), (few.ExitCode, run.ExitCode));
        Assert.Contains("too few trusted sources", few.Output);
        Assert.InRange((int)summary["trusted"], 11, 12);
        Assert.True((bool)summary["corrected"]["passed"]);
        Assert.InRange((double)summary["approximate"]["axes"]["combined"], 0, 1e-6);
        Assert.Equal(written, File.GetLastWriteTimeUtc(folder.PathTo("out/sources/1.json")));
        Assert.Equal("PNG"u8, File.ReadAllBytes(folder.PathTo("out/pp.png")).AsSpan(1, 3));
        Assert.Contains("it belongs to a study with another candidate", (await RunAsync("--seed", "1")).Error);
    }

    [Theory]
    [InlineData("--vary", "tail_weight=0:1", "--vary: ")]
    [InlineData("--vary", "tail_wieght=0.9:1", "Did you mean 'tail_weight'?")]
    [InlineData("--sources", "0", "--sources: ")]
    public async Task Calibrate_BadStudy_IsRefusedAtOnce(string flag, string value, string message)
    {
        var run = await RunAsync(flag, value);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    private Task<ProcessResult> RunAsync(params string[] flags) => ChildProcess.RunAsync(
        ChildProcess.Wavemend,
        ["calibrate", "--candidate", folder.PathTo("source.json"), "--duration", "1e5", "--out", folder.PathTo("out"), .. flags]);
}
