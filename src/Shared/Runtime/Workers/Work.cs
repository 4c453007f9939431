using Microsoft.Extensions.Logging;
using Wavemend.Contracts;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Faults;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Workers;

/// <summary>What the workers of one process share.</summary>
/// <param name="Report">Receives the progress of jobs, from any thread.</param>
internal sealed record Services(
    Settings Settings,
    IStore Store,
    ModelCatalogue Catalogue,
    Cluster Cluster,
    LagMeter Lag,
    PipelineMetrics Metrics,
    ILogger Log,
    TimeProvider Clock,
    Action<StageProgress> Report);

/// <summary>What a worker has at hand for one message. Its store and its sending wait out unavailability until it is cancelled.</summary>
internal sealed class Work : ICallObserver
{
    private const int ReasonLength = 4000;

    private readonly WorkerHealth health;
    private readonly Persistence persistence;

    /// <param name="cancellation">The partition was revoked, or the process is stopping.</param>
    /// <param name="patience">Ends the waiting for the store and the broker, if that is to be later.</param>
    public Work(Services services, WorkerHealth health, CancellationToken cancellation, CancellationToken? patience = null)
    {
        (Services, this.health, Cancellation) = (services, health, cancellation);
        persistence = new(services, health, patience ?? cancellation);
        Store = new PersistentStore(services.Store, persistence);
    }

    public Services Services { get; }

    public IStore Store { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The claimed item, for Trainer and Evaluator.</summary>
    public Turn? Turn { get; init; }

    /// <summary>Has a worker handle a message, or refuses it. False if the work was cancelled.</summary>
    /// <param name="message">Null runs a sweep.</param>
    public bool Finishes(IWorker worker, Received? message)
    {
        try
        {
            new Persistence(Services, health, Cancellation).Run(() => HandleOrRefuse(worker, message));
            return true;
        }
        catch (Exception) when (Cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>Returns when the broker has acknowledged the message.</summary>
    public void Send(Topic topic, string key, byte[] value, IReadOnlyDictionary<string, string>? headers = null, int version = 1) =>
        persistence.Run(() => Services.Cluster.Send(topic, key, value, Cancellation, headers, version));

    public void Progressed() => Services.Metrics.Progressed(health.Name);

    public void Made(AccurateCall call, TimeSpan duration, bool isRepeat)
    {
        Services.Metrics.Called(call, duration, isRepeat || Turn is { Item.Model: not null, Generation: > 0 });
        Progressed();
    }

    public void Reused() => Services.Metrics.Reused();

    public void Report(StageProgress progress)
    {
        Progressed();
        Services.Report(progress with { Stage = $"{health.Name}: {progress.Stage}" });
    }

    /// <summary>Keeps a message as a dead letter, with its bytes and the reason, and sends that.</summary>
    public void Refuse(Received message, string reason)
    {
        var (topic, partition, offset, value) = message;
        var letter = new DeadLetter(Services.Cluster.NameOf(topic), partition, offset, Quote.Start(reason, ReasonLength), value);
        var (document, stored) = (DeadLetter.Write(letter), new StoredLetters(Store).Keep(letter));
        if (document.SizeHint > Limits.MessageBytes)
        {
            document = DeadLetter.Write(letter with { Value = null, Whole = stored });
        }

        Send(Topic.DeadLetters, $"{letter.Topic}/{partition}/{offset}", document.ToBytes());
        Services.Metrics.Refused(topic);
        Services.Log.DeadLetter(letter.Topic, partition, offset, letter.Reason);
    }

    private void HandleOrRefuse(IWorker worker, Received? message)
    {
        if (message is null)
        {
            worker.Sweep(this);
            return;
        }

        try
        {
            worker.Handle(message, this);
        }
        catch (Exception fault) when (fault is not (NewerFormatException or DeviceFaultException) && !Cancellation.IsCancellationRequested)
        {
            Refuse(message, fault is BadMessageException ? fault.Message : JobDriver.ReasonOf(fault, Services.Log));
        }

        Progressed();
    }
}
