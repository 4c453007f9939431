using Wavemend.Inference.Jobs;

namespace Wavemend.Cli.Terminal;

/// <summary>Shows what a job is doing: a bar on a terminal, and elsewhere a few plain lines that suit a log.</summary>
/// <param name="terminalColumns">Null if the output is not a terminal.</param>
internal sealed class ProgressDisplay(TextWriter output, int? terminalColumns, TimeProvider time) : IDisposable
{
    private const int BarCells = 24;
    private const string EraseLine = "\r\e[K";

    /// <summary>The least time between two updates of one stage: smooth to the eye on a terminal, and sparse in a log.</summary>
    private readonly TimeSpan pause = TimeSpan.FromSeconds(terminalColumns is null ? 30 : 0.1);
    private readonly long started = time.GetTimestamp();
    private readonly Lock gate = new();
    private string? stage;
    private TimeSpan shownAt;

    public static ProgressDisplay OnStandardError()
    {
        var terminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb" && Console.WindowWidth > 0;
        return new(Console.Error, terminal ? Console.WindowWidth : null, Machine.Clock);
    }

    /// <summary>May be called from any thread, and as often as there is news.</summary>
    public void Report(StageProgress progress)
    {
        lock (gate)
        {
            var now = time.GetElapsedTime(started);
            if (progress.Stage == stage && now - shownAt < pause)
            {
                return;
            }

            (stage, shownAt) = (progress.Stage, now);
            var text = $"[{(int)now.TotalMinutes:00}:{now.Seconds:00}] {PlainText.Line(stage)}";
            var count = progress.Total > 0 ? $" {progress.Done}/{progress.Total}" : "";
            if (terminalColumns is not null && progress.IsMilestone)
            {
                output.WriteLine(EraseLine + text);
            }
            else if (terminalColumns is { } columns)
            {
                // A line that wrapped could not be erased.
                var line = text + Bar(progress) + count;
                output.Write(EraseLine + line[..Math.Min(line.Length, columns - 1)]);
            }
            else
            {
                output.WriteLine(text + count);
            }
        }
    }

    /// <summary>Takes the bar off the screen.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            if (terminalColumns is not null && stage is not null)
            {
                output.Write(EraseLine);
            }
        }
    }

    private static string Bar(StageProgress progress) => progress.Total > 0
        ? " " + new string('█', (int)(BarCells * Math.Clamp((double)progress.Done / progress.Total, 0, 1))).PadRight(BarCells, '░')
        : "";
}
