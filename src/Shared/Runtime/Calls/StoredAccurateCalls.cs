using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wavemend.Contracts.Iterations;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Calls;

/// <summary>Calls the accurate model and stores each answer at once, so that a crash repeats only the calls in flight.</summary>
/// <param name="accurate">The accurate model as a function of the job's free parameters.</param>
/// <param name="spectrumLength">The length of the job's spectra.</param>
/// <param name="cancellation">No call starts after it. Those in flight are finished and stored.</param>
internal sealed class StoredAccurateCalls(
    IStore store, StoreKey prefix, IWaveformGenerator accurate, int spectrumLength, CancellationToken cancellation) : IAccurateCalls
{
    /// <summary>Calls may run this many rounds ahead of the reader, so that one slow call does not leave the others idle.</summary>
    private const int RoundsAhead = 2;

    /// <summary>Told of each call that was really made, once it is stored, from any thread.</summary>
    public Action<AccurateCall>? Made { get; init; }

    /// <summary>One more than the highest number that was handed out.</summary>
    public int Count { get; private set; }

    public IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points)
    {
        var concurrency = Math.Max(1, accurate.Concurrency);
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var slots = new SemaphoreSlim(concurrency);
        var pending = new Queue<Task<AccurateCall>>();
        try
        {
            for (int started = 0, yielded = 0; yielded < points.Count; yielded++)
            {
                for (; started < Math.Min(points.Count, yielded + RoundsAhead * concurrency); started++)
                {
                    pending.Enqueue(ObtainAsync(firstNumber + started, points[started], slots, abandoned.Token));
                }

                var call = pending.Dequeue().GetAwaiter().GetResult();
                Count = Math.Max(Count, call.Number + 1);
                yield return call;
            }
        }
        finally
        {
            abandoned.Cancel();
            Task.WhenAll(pending.Cast<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    public AccurateCall Recall(int number) => store.Require(prefix.Numbered(number), IterationTables.ReadCall);

    /// <summary>A call may block for hours, so it gets a thread of its own.</summary>
    private async Task<AccurateCall> ObtainAsync(int number, double[] point, SemaphoreSlim slots, CancellationToken abandoned)
    {
        await slots.WaitAsync(abandoned).ConfigureAwait(false);
        try
        {
            return await Task.Factory
                .StartNew(() => Obtain(number, point), abandoned, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .ConfigureAwait(false);
        }
        finally
        {
            slots.Release();
        }
    }

    private AccurateCall Obtain(int number, double[] point)
    {
        var key = prefix.Numbered(number);
        if (store.Find(key, IterationTables.ReadCall) is { } earlier)
        {
            return earlier;
        }

        var call = store.Keep(key, Call(number, point), IterationTables.Write, IterationTables.ReadCall);
        Made?.Invoke(call);
        return call;
    }

    private AccurateCall Call(int number, double[] point)
    {
        var spectrum = new Complex[spectrumLength];
        try
        {
            accurate.Generate(point, spectrum);
        }
        catch (WaveformException fault)
        {
            // The signal that stops us may have ended the model's process too. That says nothing about the point.
            cancellation.ThrowIfCancellationRequested();
            return new(number, point, Spectrum: null, fault.Message);
        }

        return TensorPrimitives.IsFiniteAll<double>(MemoryMarshal.Cast<Complex, double>(spectrum))
            ? new(number, point, spectrum)
            : new(number, point, Spectrum: null, "The accurate model returned values that are not finite.");
    }
}
