using Microsoft.Extensions.Logging;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Records;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Sharing;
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

    /// <summary>For the result's header, in place of the one that the job was accepted with.</summary>
    public string? Traceparent { get; init; }

    public int MaxCrashes => store.Find(Stored.Pin, JobPin.Stored.Read)?.MaxCrashes ?? services.Settings.MaxCrashes;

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
        using var attempt = new CrashMarker(store, Stored, MaxCrashes, work.Cancellation);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        var watch = OwnThread.Start(() => CancelWhenFinished(ended));
        try
        {
            services.Log.Began(id, stage);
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

    /// <summary>Announces the work that waits, again.</summary>
    public void Announce(OpenWork open, int iteration)
    {
        AnnounceCalls(open.WaitingCalls);
        _ = open.StepWaits && TryAnnounce(open.Topic, iteration);
    }

    /// <summary>Stores the requests of a batch of calls, and then announces them.</summary>
    public void Ask(IEnumerable<CallRequest> requests) => AnnounceCalls([.. requests.Select(request =>
    {
        var key = Stored.CallRequests.Numbered(request.Call.Number);
        return (key, store.Put(key, CallRequest.Stored.Write(request)).Bytes);
    })]);

    /// <summary>Announces calls again, but for those that have been made meanwhile.</summary>
    public void AnnounceCalls(IEnumerable<OpenCall> calls) => AnnounceCalls(
    [
        .. from call in calls
           let key = Stored.CallRequests.Numbered(call.Number)
           let bytes = store.Read(key)
           where bytes is not null
           select (key, (ReadOnlyMemory<byte>)bytes),
    ]);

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
        Send(topic, new(id, iteration, new($"{KeyOf(topic, iteration)}", hash.Text)), Stored.ReadRank());

    private void AnnounceCalls(List<(StoreKey Key, ReadOnlyMemory<byte> Bytes)> requests)
    {
        var rank = requests.Count > 0 ? Stored.ReadRank() : null;
        foreach (var (key, bytes) in requests)
        {
            var request = SealedObjects.Unseal(key, bytes, CallRequest.Stored.Read);
            Send(Topic.TrainingRequests, new(id, request.Iteration, key.Refer(bytes)) { Call = request.Call }, rank);
        }
    }

    private void Send(Topic topic, StepMessage message, Rank? rank) =>
        work.Send(topic, id, message.Write(topic.Format).ToBytes(), rank?.Headers, message.Version);

    private string? StoredTraceparent()
    {
        try
        {
            return store.Find(Stored.Candidate, Submission.Stored.Read)?.Traceparent;
        }
        catch (CorruptObjectException)
        {
            return null;
        }
    }

    private void Close(ReadOnlyMemory<byte> result)
    {
        var thinned = SealedObjects.Unseal(Stored.Result, result, ResultMessage.Read).Thinned(Stored.Result.Refer(result));
        work.Send(Topic.Results, id, thinned, Trace.Headers(Traceparent ?? StoredTraceparent()));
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
