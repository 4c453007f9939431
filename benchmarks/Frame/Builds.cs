using System.Diagnostics;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Frame;

/// <summary>
/// Other builds of <c>wavemend</c> than the plain one beside the benchmarks. Each is made in a folder that the caller owns.
/// </summary>
internal static class Builds
{
    /// <summary>The commit of the first release.</summary>
    public const string FirstRelease = "85ab67f";

    /// <summary>This checkout as the tool and the image ship it: compiled ahead of time.</summary>
    public static string Shipped(TemporaryFolder folder)
    {
        Run("dotnet", "publish", "src/Cli", "--use-current-runtime", "--no-self-contained", "-p:RunAnalyzers=false",
            "--artifacts-path", folder.PathTo("artifacts"), "-o", folder.PathTo("shipped"));
        return folder.PathTo("shipped/wavemend");
    }

    /// <summary>A plain build of a commit.</summary>
    public static string Of(string commit, TemporaryFolder folder)
    {
        Run("git", "clone", "--no-checkout", ".", folder.PathTo("source"));
        Run("git", "-C", folder.PathTo("source"), "checkout", commit);
        Run("dotnet", "build", folder.PathTo("source/src/Cli"), "-c", "Release", "-p:RunAnalyzers=false", "-o", folder.PathTo("built"));
        return folder.PathTo("built/wavemend");
    }

    private static void Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Repository.PathTo(".") };
        if (ChildProcess.RunAsync(start).GetAwaiter().GetResult() is { ExitCode: not 0 } failed)
        {
            throw new PeerException($"{program} {string.Join(' ', arguments)} failed.\n{failed.Output}{failed.Error}");
        }
    }
}
