using System.Diagnostics;
using System.Text.Json;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Models;

public class OrphanTests
{
    [Fact]
    public async Task Command_KilledWhileItsModelHangs_LeavesNoProcessBehind()
    {
        using var folder = new TemporaryFolder();
        var model = new { command = InstalledPython.Command("tests/Outside.Tests/Models/unruly.py") };
        var side = new { model = "mine", options = new { fault = "hang" } };
        var priors = new { x = new { uniform = new[] { 0, 2 } } };
        var source = new { id = "x", approximate = side, accurate = side, estimate = new { x = 1 }, priors };
        File.WriteAllText(folder.PathTo("config.json"), JsonSerializer.Serialize(new { models = new { mine = model } }));
        File.WriteAllText(folder.PathTo("source.json"), JsonSerializer.Serialize(source));
        var arguments = "simulate --config config.json --candidate source.json --band 0.001 0.01 --duration 1e4 --out out".Split();
        using var parent = Process.Start(InstalledPython.Start(folder.Root, ChildProcess.Wavemend, arguments));
        Hanging hanging;
        try
        {
            hanging = await Hanging.WaitForAsync(folder);
        }
        finally
        {
            parent.Kill(entireProcessTree: false);
        }

        await hanging.WaitUntilGoneAsync();
    }
}
