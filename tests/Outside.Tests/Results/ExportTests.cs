using System.Text.Json;
using Wavemend.Cli.Tests.Results;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Results;

public class ExportTests
{
    [Fact]
    public async Task BilbyAndPyarrow_ReadTheExportsExactly_AndBilbyPlotsThem()
    {
        using var folder = new TemporaryFolder();
        var job = ExampleJob.Of(ExampleJob.Priors.Length) with { Id = ExampleJob.Hostile };
        job.WriteTo(folder.Root);

        var run = await ChildProcess.RunAsync(
            Installed.Tool("python", "bin/python"), Repository.PathTo("tests/Outside.Tests/Results/read_exports.py"), folder.Root);

        Assert.True(run.ExitCode == 0, run.Error);
        var seen = JsonDocument.Parse(run.Output).RootElement;
        Assert.Equal(job.Outcome.Samples, seen.GetProperty("bilby").Deserialize<double[][]>());
        Assert.Equal(job.Outcome.Samples, seen.GetProperty("arrow").Deserialize<double[][]>());
        Assert.Equal(ExampleJob.Hostile, seen.GetProperty("id").GetString());
        Assert.Equal(4999.5, seen.GetProperty("log_bayes_factor").GetDouble());
        Assert.Equal(["p1"], seen.GetProperty("periodic").Deserialize<string[]>());
        Assert.InRange(seen.GetProperty("log_prior_error").GetDouble(), 0, 1e-9);
        Assert.Single(Directory.GetFiles(folder.Root, "*_corner.png"));
    }
}
