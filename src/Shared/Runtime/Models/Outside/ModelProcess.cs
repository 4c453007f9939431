using System.Collections.Concurrent;
using System.ComponentModel;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>A model's process crashed, hung or spoke out of protocol. The message completes a sentence about the model.</summary>
internal sealed class ModelProcessException(string message) : Exception(message);

/// <summary>One running copy of an outside model. One caller at a time may use it.</summary>
/// <remarks>
/// Its pipes have threads of their own. A caller can then always give up, and no call waits for the thread pool, which the callers
/// themselves may have filled.
/// </remarks>
internal sealed class ModelProcess : IDisposable
{
    /// <summary>How long a process may take to exit once either side has closed the conversation, and its last words to arrive.</summary>
    private static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(3);

    private readonly BlockingCollection<Exchange> exchanges = [];
    private readonly GuardedProcess process;
    private readonly Thread listener;
    private bool answered;

    /// <exception cref="ModelProcessException">The command cannot be started.</exception>
    public ModelProcess(OutsideModelSettings settings)
    {
        // Numerical libraries would otherwise start a thread for every core in every process.
        var threads = Math.Max(1, Environment.ProcessorCount / settings.Processes);
        try
        {
            process = new(settings.Command, settings.Folder, new Dictionary<string, string> { ["OMP_NUM_THREADS"] = $"{threads}" });
        }
        catch (Win32Exception fault)
        {
            throw new ModelProcessException($"could not be run: {fault.Message}");
        }

        var (frames, error) = (new ModelFrames(process.Input, process.Output, Printed.Add), process.Error);
        listener = Run(() => Printed.Drain(error));
        Run(() => Converse(frames));
    }

    public OutputTail Printed { get; } = new();

    /// <summary>Whether it is alive and has answered everything that it was asked.</summary>
    public bool IsReady => answered && process.WaitForExit(TimeSpan.Zero) is null;

    /// <summary>Sends a message, unless it is empty, and returns the model's next one, which is valid until the next exchange.</summary>
    /// <param name="limitName">The setting that <paramref name="limit"/> came from.</param>
    /// <exception cref="ModelProcessException">No answer came.</exception>
    public ReadOnlyMemory<byte> Ask(ReadOnlyMemory<byte> message, TimeSpan limit, string limitName, CancellationToken cancellation)
    {
        answered = false;
        var exchange = new Exchange(message, new());
        exchanges.Add(exchange, cancellation);
        try
        {
            answered = exchange.Answer.Task.Wait(limit, cancellation);
        }
        catch (AggregateException fault)
        {
            throw new ModelProcessException((fault.InnerException is InvalidDataException wrong ? wrong.Message : Ending()) + Printed);
        }

        return answered
            ? exchange.Answer.Task.Result
            : throw new ModelProcessException($"gave no answer within its {limitName} of {limit.TotalSeconds} s{Printed}");
    }

    /// <summary>A process that is between calls gets a moment to tidy up. Any other is killed at once.</summary>
    public void Dispose()
    {
        exchanges.CompleteAdding();
        process.WaitForExit(answered ? ExitTime : TimeSpan.Zero);
        process.Dispose();
    }

    private static Thread Run(ThreadStart work)
    {
        var thread = new Thread(work) { IsBackground = true, Name = "Outside model" };
        thread.Start();
        return thread;
    }

    private void Converse(ModelFrames frames)
    {
        using (frames)
        {
            foreach (var (message, answer) in exchanges.GetConsumingEnumerable())
            {
                try
                {
                    if (!message.IsEmpty)
                    {
                        frames.Write(message.Span);
                    }

                    answer.SetResult(frames.Read());
                }
                catch (Exception fault) when (fault is IOException or InvalidDataException)
                {
                    answer.SetException(fault);
                }
            }
        }
    }

    private string Ending()
    {
        const int Signalled = 128;
        var status = process.WaitForExit(ExitTime);
        listener.Join(ExitTime);
        return status switch
        {
            null => "closed its standard input or output",
            Signalled + 6 => "aborted (signal 6)",
            Signalled + 9 => "was killed (signal 9), perhaps for lack of memory",
            Signalled + 11 => "crashed with a segmentation fault (signal 11)",
            _ => $"exited with status {status}",
        };
    }

    private sealed record Exchange(ReadOnlyMemory<byte> Message, TaskCompletionSource<ReadOnlyMemory<byte>> Answer);
}
