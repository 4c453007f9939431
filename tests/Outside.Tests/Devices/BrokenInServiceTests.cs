using System.Diagnostics;
using Wavemend.Contracts.Messages;
using Wavemend.Fixtures;
using Wavemend.Outside.Tests.Pipeline;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Outside.Tests.Devices;

/// <summary>PoCL behind opencl.c: a device that passes its self-test and breaks afterwards, with an error or without one.</summary>
[Collection(nameof(Pocl))]
public sealed class BrokenInServiceTests : IDisposable
{
    private const int OutOfResources = -5, NoError = 0;

    private readonly TemporaryFolder folder = new();

    private string Trigger => folder.PathTo("broken");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("trainer", OutOfResources, "CL_OUT_OF_RESOURCES")]
    [InlineData("evaluator", NoError, "in the self-test its")]
    public async Task Worker_WhoseDeviceBreaks_ExitsAndLeavesTheJobWholeToAnother(string name, int launchError, string cause)
    {
        // One crash would end the job.
        using var site = new Site(pauseSeconds: 0, maxCrashes: 1);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var job = Site.BuiltInJob;
        site.Start("ingest");
        site.Start(name == "trainer" ? "evaluator" : "trainer");
        using var worker = new Service(await WithDriverAsync(launchError, name, "--brokers", site.Brokers, "--store", site.Store));
        await worker.UntilAsync(async () => Assert.Contains(worker.Lines, line => line.Contains("is running")));

        await File.WriteAllTextAsync(Trigger, "", patience.Token);
        site.Client.Send(SmallJob.Parts(), patience.Token);
        site.Client.Send(job, patience.Token);
        await worker.Process.WaitForExitAsync(patience.Token);

        Assert.Equal(1, worker.Process.ExitCode);
        Assert.Matches($"^The device 'opencl: .*' broke: .*{cause}", worker.Lines.Last());
        using var store = new FolderStore(site.Store);
        var stored = new StoredJob(store, job.JobId());
        Assert.False(stored.IsFinished);
        Assert.Empty(store.List(stored.Cache).Concat(store.List(stored.Attempts)));
        Assert.Empty(site.Client.Read(Topic.DeadLetters, DeadLetter.Read, follow: false, patience.Token));
        using var lag = new LagMeter(site.Client.Cluster);
        Assert.Equal(1, lag.Measure(Topic.ReadBy(name).Single()).Sum());

        site.Start(name);
        var result = site.Client.Read(Topic.Results, ResultMessage.Read, follow: true, patience.Token).First().Content.Result;
        Assert.Equal(Verdict.Trusted, result.Verdict);
    }

    [Theory]
    [InlineData(OutOfResources)]
    [InlineData(NoError)]
    public async Task Infer_WhoseDeviceBreaks_StoresNoVerdictAndCanBeRunAgain(int launchError)
    {
        const string Paper = """
            {
              "approximate": { "options": { "tail_weight": 0.9995 } },
              "estimate": { "time": null, "phase": null, "dist": null },
              "fixed": { "time": 9e4, "phase": 2, "dist": 20 },
              "priors": null,
              "recipe": "paper",
              "recipe_options": { "points": 150 }
            }
            """;
        string[] infer = ["infer", .. await SmallInput.WriteAsync(folder, Paper), "--out", folder.PathTo("out")];
        using var broken = new Service(await WithDriverAsync(launchError, infer));

        // The data are described after the self-test, and the job lasts seconds longer.
        Assert.True(Site.Within(TimeSpan.FromMinutes(3), broken.Lines.Any));
        await File.WriteAllTextAsync(Trigger, "", TestContext.Current.CancellationToken);
        await broken.Process.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(1, broken.Process.ExitCode);
        Assert.Matches("^The device 'opencl: .*' broke", broken.Lines.Last());
        Assert.Empty(Directory.GetFiles(folder.PathTo("out")));
        var again = await ChildProcess.RunAsync(ChildProcess.Wavemend, [.. infer, "--device", "cpu"]);
        Assert.True(again.ExitCode == 0, again.Output + again.Error);
    }

    /// <summary>The real loader calls itself libOpenCL.so.1, so the stand-in is linked to a placeholder whose file it then takes.</summary>
    private async Task<ProcessStartInfo> WithDriverAsync(int launchError, params string[] arguments)
    {
        string[] flags = [$"-DLAUNCH_ERROR={launchError}", $"-DTRIGGER=\"{Trigger}\"", "-DREAL_LIBRARY=\"libreal.so\""];
        var real = await StandIn.BuildAsync("Devices/opencl.c", folder.PathTo("lib/libreal.so"), flags);
        await StandIn.BuildAsync("Devices/opencl.c", folder.PathTo("lib/libOpenCL.so.1"), [.. flags, real]);
        File.Copy(Installed.Tool("gpu", "lib/libOpenCL.so.1"), real, overwrite: true);
        return new(ChildProcess.Wavemend, [.. arguments, "--device", "opencl"])
        {
            Environment = { ["LD_LIBRARY_PATH"] = folder.PathTo("lib") },
        };
    }
}
