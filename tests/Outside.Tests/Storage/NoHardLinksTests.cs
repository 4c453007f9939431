using System.Diagnostics;
using Wavemend.Fixtures;
using Wavemend.Outside.Tests.Pipeline;
using Wavemend.Pipeline.Tests.Workers;

namespace Wavemend.Outside.Tests.Storage;

public sealed class NoHardLinksTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Workers_OnSuchAFolder_RefuseToStart()
    {
        var run = await ChildProcess.RunAsync(await WithoutLinksAsync("serve", "--store", folder.PathTo("store")));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("it cannot make a hard link (Operation not permitted)", run.Error);
        Assert.Empty(Directory.GetFiles(folder.PathTo("store"), "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Ingest_WhenSuchAFolderIsMountedLater_StoresNothingAndSaysWhy()
    {
        using var site = new Site(pauseSeconds: 0, maxCrashes: 1);
        site.UnmountStore();
        using var ingest = new Service(await WithoutLinksAsync("ingest", "--brokers", site.Brokers, "--store", site.Store));
        await ingest.UntilAsync(async () => Assert.Contains(ingest.Lines, line => line.Contains("cannot be used")));

        site.MountStore();
        await ingest.UntilAsync(async () => Assert.True(Directory.Exists(Path.Combine(site.Store, ".writing"))));
        site.Client.Send(SmallJob.Parts(), TestContext.Current.CancellationToken);

        await ingest.UntilAsync(async () => Assert.Contains(ingest.Lines, line => line.Contains("needs a file system with hard links")));
        Assert.DoesNotContain(Directory.GetFiles(site.Store, "*", SearchOption.AllDirectories), file => !file.Contains(".writing"));
    }

    [Fact]
    public async Task Infer_WhichHasItsFolderToItself_NeedsNone()
    {
        var input = await SmallInput.WriteAsync(folder);

        var run = await ChildProcess.RunAsync(await WithoutLinksAsync(["infer", .. input, "--out", folder.PathTo("out")]));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }

    private async Task<ProcessStartInfo> WithoutLinksAsync(params string[] arguments) => new(ChildProcess.Wavemend, arguments)
    {
        Environment = { ["LD_PRELOAD"] = await StandIn.BuildAsync("Storage/no_links.c", folder.PathTo("no_links.so")) },
    };
}
