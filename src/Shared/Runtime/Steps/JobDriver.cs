using Microsoft.Extensions.Logging;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Records;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Steps;

/// <summary>One worker's dealings with one job. All of them can be repeated: the store is written first, and its winner is sent.</summary>
internal sealed class JobDriver(Work work, string id)
{
    /// <summary>How soon a running step learns that its job was cancelled or has timed out.</summary>
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(2);

    private readonly IStore store = work.Store;
    private readonly Services services = work.Services;

    public StoredJob Stored { get; } = new(work.Store, id);

    /// <summary>A fault in words for a result or a dead letter. One that was not foreseen is also logged in full.</summary>
    public static string ReasonOf(Exception fault, ILogger log)
    {
        if (RecipeSteps.EndsJob(fault))
        {
            return fault.Message;
        }

        log.Fault(fault);
        return fault is OutOfMemoryException
            ? "The worker ran out of memory. Give it more, or narrow the candidate's band_hz or window."
            : $"Wavemend has a fault ({fault.GetType().Name}: {fault.Message}). Please report it with the worker's log.";
    }

    /// <summary>Acts on the job unless it has ended. What the action throws ends it, save an interruption or a broken device.</summary>
    public void Advance(Action action)
    {
        using var scope = services.Log.ForJob(id);
        try
        {
            if (!Stored.IsFinished)
            {
                action();
            }
            else if (Stored.IsOpen)
            {
                SendResult();
            }
        }
        catch (Exception fault)
            when (fault is not (NewerFormatException or BadMessageException or DeviceFaultException)
                && !work.Cancellation.IsCancellationRequested)
        {
            // A step that was stopped because the job had ended also comes here, and loses the race for the result.
            End(Stored.Failure(fault is OperationCanceledException ? "The job was stopped." : ReasonOf(fault, services.Log)));
        }
    }

    /// <summary>Runs a step: timed, with crashes counted, and cancelled if the job ends elsewhere.</summary>
    public void Attempt(string stage, Action<CancellationToken> step)
    {
        var maxCrashes = store.Find(Stored.Pin, JobPin.Stored.Read)?.MaxCrashes ?? services.Settings.MaxCrashes;
        using var attempt = new CrashMarker(store, Stored, maxCrashes, work.Cancellation);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        var watch = OwnThread.Start(() => CancelWhenFinished(ended));
        try
        {
            var began = services.Clock.GetTimestamp();
            step(ended.Token);
            var duration = services.Clock.GetElapsedTime(began);
            services.Metrics.Took(stage, duration);
            services.Log.Stepped(id, stage, duration.TotalSeconds);
        }
        finally
        {
            ended.Cancel();
            watch.Wait(CancellationToken.None);
        }
    }

    /// <summary>Stores a training request or a model, and announces it.</summary>
    public void Publish(Topic topic, int iteration, ArrowDocument document) =>
        Announce(topic, iteration, KeepHash(topic, iteration, store.Put(KeyOf(topic, iteration), document).Bytes));

    /// <summary>Announces a training request or a model again. False if the store does not have it.</summary>
    public bool TryAnnounce(Topic topic, int iteration)
    {
        var hash = store.Find(HashKey(topic, iteration), Note.Stored.Read)
            ?? (store.Read(KeyOf(topic, iteration)) is { } bytes ? KeepHash(topic, iteration, bytes) : null);
        if (hash is not null)
        {
            Announce(topic, iteration, hash);
        }

        return hash is not null;
    }

    /// <summary>Ends the job with this result, unless another ending came first.</summary>
    public void End(ResultMessage ending)
    {
        var (bytes, won) = store.Put(Stored.Result, ResultMessage.Write(ending));
        if (won)
        {
            services.Metrics.Ended(ending.Result);
            services.Log.Ended(id, ending.Result.Verdict, ending.Result.Reason);
        }

        Close(bytes);
    }

    /// <summary>Sends the stored result, which is the same bytes every time.</summary>
    public void SendResult()
    {
        try
        {
            Close(store.Read(Stored.Result) ?? throw new CorruptObjectException(Stored.Result, "is missing"));
        }
        catch (CorruptObjectException fault)
        {
            store.Delete(Stored.Result);
            End(Stored.Failure(fault.Message));
        }
    }

    public StoreKey KeyOf(Topic topic, int iteration) => (topic == Topic.Models ? Stored.Models : Stored.Requests).Numbered(iteration);

    private StoreKey HashKey(Topic topic, int iteration) => (Stored.Folder / "hashes" / topic.Name).Numbered(iteration);

    /// <summary>A model may take a gigabyte, which Ingest should not have to read just to announce it again.</summary>
    private Note KeepHash(Topic topic, int iteration, ReadOnlyMemory<byte> bytes) =>
        store.Keep(HashKey(topic, iteration), new Note(KeyOf(topic, iteration).Refer(bytes).Sha256), Note.Stored.Write, Note.Stored.Read);

    private void Announce(Topic topic, int iteration, Note hash) =>
        work.Send(topic, id, new StepMessage(id, iteration, new($"{KeyOf(topic, iteration)}", hash.Text)).Write(topic.Format).ToBytes());

    private void Close(ReadOnlyMemory<byte> result)
    {
        work.Send(Topic.Results, id, SealedObjects.Unseal(Stored.Result, result, ResultMessage.Read).Thinned(Stored.Result.Refer(result)));
        store.Delete(Stored.Open);
    }

    private void CancelWhenFinished(CancellationTokenSource ended)
    {
        while (!ended.Token.WaitHandle.WaitOne(WatchInterval))
        {
            try
            {
                if (services.Store.Contains(Stored.Result))
                {
                    ended.Cancel();
                }
            }
            catch (StoreUnavailableException)
            {
                // The step itself waits for the store when it needs it.
            }
        }
    }
}
