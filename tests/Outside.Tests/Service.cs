using System.Collections.Concurrent;
using System.Diagnostics;

namespace Wavemend.Outside.Tests;

/// <summary>A program that runs beside a test until it is disposed.</summary>
internal sealed class Service : IDisposable
{
    /// <summary>Far longer than any service needs on a busy machine.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];

    public Service(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start);
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>What it has written to either stream.</summary>
    public IEnumerable<string> Lines => lines;

    public Process Process => process;

    /// <summary>Repeats an attempt until it no longer throws. Fails with the program's output if it ends or time runs out.</summary>
    public async Task UntilAsync(Func<Task> attempt)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(250))
        {
            try
            {
                await attempt();
                return;
            }
            catch (Exception fault)
            {
                Assert.False(process.HasExited || clock.Elapsed > Patience, $"{fault.Message}\n{string.Join('\n', lines.TakeLast(30))}");
            }
        }
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            lines.Enqueue(line.Data);
        }
    }
}
