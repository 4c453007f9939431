using System.Diagnostics;

namespace Wavemend.Fixtures;

public sealed record ProcessResult(int ExitCode, string Output, string Error);

/// <summary>Runs a program as a user would.</summary>
public static class ChildProcess
{
    /// <summary>Far longer than any test needs on a busy machine: it only keeps a hang from stopping the whole run.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>The <c>wavemend</c> command, in test projects that reference it.</summary>
    public static string Wavemend { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "wavemend.exe" : "wavemend");

    public static Task<ProcessResult> RunAsync(string program, params string[] arguments) =>
        RunAsync(new ProcessStartInfo(program, arguments));

    public static async Task<ProcessResult> RunAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        try
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await Task.WhenAll(output, error, process.WaitForExitAsync()).WaitAsync(Patience);
            return new(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
