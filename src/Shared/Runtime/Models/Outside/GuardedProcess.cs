using System.ComponentModel;
using System.Diagnostics;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>A child process that ends, with everything it started, when it is disposed of or when this process dies in any way.</summary>
/// <remarks>
/// No code of ours runs after SIGKILL, and a child stuck in a loop never notices that its input has closed. So a shell waits beside
/// the child on a pipe that only this process holds, and kills the child's process group when the pipe closes. Both get a session of
/// their own, which also keeps Ctrl-C from reaching a model and looking like a crash.
/// </remarks>
internal sealed class GuardedProcess : IDisposable
{
    private const string Shell = "/bin/sh";
    private const string GuardScript = "trap '' HUP INT TERM; read _; kill -s KILL -- -$0 $0 2>/dev/null";

    /// <summary>How long a killed process may take to go. Only one that is stuck inside the kernel takes more than a moment.</summary>
    private static readonly TimeSpan DyingTime = TimeSpan.FromSeconds(5);

    private static readonly string[] NewSession = [.. ((string[])["/usr/bin/setsid", "/bin/setsid"]).Where(File.Exists).Take(1)];

    private readonly Process child;
    private Process? guard;

    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public GuardedProcess(IReadOnlyList<string> command, string folder, IReadOnlyDictionary<string, string> defaultVariables)
    {
        var start = InNewSession(command);
        start.WorkingDirectory = folder;
        start.RedirectStandardError = true;
        foreach (var (name, value) in defaultVariables)
        {
            start.Environment.TryAdd(name, value);
        }

        child = Process.Start(start)!;
        guard = File.Exists(Shell) ? Process.Start(InNewSession([Shell, "-c", GuardScript, $"{child.Id}"])) : null;

        // What a crashed child leaves behind would hold its pipes open.
        child.Exited += (_, _) => KillGroup();
        child.EnableRaisingEvents = true;
    }

    public Stream Input => child.StandardInput.BaseStream;

    public Stream Output => child.StandardOutput.BaseStream;

    public Stream Error => child.StandardError.BaseStream;

    /// <summary>The exit status, or null if the child is still running after this long.</summary>
    public int? WaitForExit(TimeSpan patience) => child.WaitForExit(patience) ? child.ExitCode : null;

    public void Dispose()
    {
        if (!child.HasExited)
        {
            child.Kill(entireProcessTree: true);
        }

        KillGroup();
        child.WaitForExit(DyingTime);
        child.Dispose();
    }

    private static ProcessStartInfo InNewSession(IEnumerable<string> command)
    {
        string[] words = [.. NewSession, .. command];
        return new(words[0], words[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true };
    }

    private void KillGroup()
    {
        using var waiting = Interlocked.Exchange(ref guard, null);
        waiting?.StandardInput.Close();
    }
}
