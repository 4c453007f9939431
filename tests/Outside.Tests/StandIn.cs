using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests;

/// <summary>Builds the C files among these tests, each of which stands in for a part of a machine.</summary>
internal static class StandIn
{
    /// <summary>Compiles a shared library and returns its path.</summary>
    /// <param name="source">The file's path under tests/Outside.Tests.</param>
    public static async Task<string> BuildAsync(string source, string library, params string[] flags)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(library));
        var run = await ChildProcess.RunAsync(
            Installed.Tool("compiler", "usr/bin/tcc"),
            ["-shared", "-nostdlib", Repository.PathTo($"tests/Outside.Tests/{source}"), "-o", library, .. flags]);
        Assert.True(run.ExitCode == 0, run.Error);
        return library;
    }
}
