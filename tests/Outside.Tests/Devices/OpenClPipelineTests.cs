using System.Diagnostics;
using System.Text.Json;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Devices;

[Collection(nameof(Pocl))]
public class OpenClPipelineTests
{
    private const string Source = """
        {
          "id": "opencl",
          "approximate": { "model": "inspiral-spa", "options": { "tail_weight": 0.9995 } },
          "accurate": { "model": "inspiral-spa" },
          "estimate": { "chirp_mass": 1e5, "eta": 0.16 },
          "fixed": { "time": 9e4, "phase": 2, "dist": 20 },
          "band_hz": [0.002, 0.008],
          "recipe": "paper",
          "recipe_options": { "points": 150 }
        }
        """;

    [Fact]
    public async Task PaperJob_ThroughTheThreeWorkersOnOpenCl_IsTrustedAndMatchesTheCpu()
    {
        using var folder = new TemporaryFolder();
        var cancellation = TestContext.Current.CancellationToken;
        await File.WriteAllTextAsync(folder.PathTo("source.json"), Source, cancellation);
        await Succeed("simulate", "--candidate", folder.PathTo("source.json"), "--duration", "1e5", "--out", folder.Root);
        string[] input = ["--data", folder.PathTo("data.csv"), "--candidate", folder.PathTo("candidate.json")];
        await Succeed(["infer", .. input, "--device", "cpu", "--out", folder.PathTo("cpu")]);

        var start = Pocl.Wavemend(folder, "serve", "--device", "opencl", "--store", folder.PathTo("store"));
        start.RedirectStandardOutput = true;
        using var workers = Process.Start(start);
        try
        {
            var broker = await workers.StandardOutput.ReadLineAsync(cancellation);
            _ = workers.StandardOutput.ReadToEndAsync(cancellation);
            await Succeed(["submit", .. input, "--brokers", broker, "--store", folder.PathTo("store"), "--out", folder.PathTo("opencl")]);
        }
        finally
        {
            workers.Kill();
            await workers.WaitForExitAsync(cancellation);
        }

        var result = JsonElement.Parse(await File.ReadAllTextAsync(folder.PathTo("opencl/result.json"), cancellation));
        Assert.Equal("paper", result.GetProperty("provenance").GetProperty("recipe").GetString());
        Assert.StartsWith("opencl: ", result.GetProperty("provenance").GetProperty("device").GetString());
        Assert.InRange(JensenShannon.OfFiles(folder.PathTo("cpu/samples.csv"), folder.PathTo("opencl/samples.csv")).Largest, 0, 0.002);
    }

    /// <summary>For a job, status 0 means that it is trusted.</summary>
    private static async Task Succeed(params string[] arguments)
    {
        var run = await ChildProcess.RunAsync(ChildProcess.Wavemend, arguments);
        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }
}
