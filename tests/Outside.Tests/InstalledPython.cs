using System.Diagnostics;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests;

/// <summary>CI's Python, with this checkout's package and command in reach as they are after a user has installed them.</summary>
internal static class InstalledPython
{
    private static string Package => Repository.PathTo("python/src");

    /// <summary>A model's command that runs a script of the checkout.</summary>
    public static string[] Command(string script, params string[] arguments) =>
        ["env", $"PYTHONPATH={Package}", Installed.Tool("python", "bin/python"), Repository.PathTo(script), .. arguments];

    /// <summary>A program to run in a folder, where it finds <c>python</c> and <c>wavemend</c> on its path.</summary>
    public static ProcessStartInfo Start(string folder, string program, params string[] arguments) => new(program, arguments)
    {
        WorkingDirectory = folder,
        Environment =
        {
            ["PATH"] = $"{AppContext.BaseDirectory}:{Installed.Tool("python", "bin")}:{Environment.GetEnvironmentVariable("PATH")}",
            ["PYTHONPATH"] = Package,
        },
    };
}
