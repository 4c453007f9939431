using Microsoft.Extensions.Logging;
using Wavemend.Contracts;
using Wavemend.Contracts.Messages;
using Wavemend.Faults;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Monitoring;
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
    public static readonly StoreKey LargeDeadLetters = new("dead-letters");

    private const int ReasonLength = 4000;

    private readonly WorkerHealth health;
    private readonly Persistence persistence;

    /// <param name="cancellation">The partition was revoked, or the process is stopping.</param>
    public Work(Services services, WorkerHealth health, CancellationToken cancellation)
    {
        (Services, this.health, Cancellation) = (services, health, cancellation);
        persistence = new(services, health, cancellation);
        Store = new PersistentStore(services.Store, persistence);
    }

    public Services Services { get; }

    public IStore Store { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Returns when the broker has acknowledged the message.</summary>
    public void Send(Topic topic, string key, byte[] value) =>
        persistence.Run(() => Services.Cluster.Send(topic, key, value, Cancellation));

    public void Progressed() => Services.Metrics.Progressed(health.Name);

    public void Made(AccurateCall call, TimeSpan duration, bool isRepeat)
    {
        Services.Metrics.Called(call, duration, isRepeat);
        Progressed();
    }

    public void Reused() => Services.Metrics.Reused();

    public void Report(StageProgress progress)
    {
        Progressed();
        Services.Report(progress with { Stage = $"{health.Name}: {progress.Stage}" });
    }

    /// <summary>Sends a message to the dead letters, with its bytes and the reason.</summary>
    public void Refuse(Received message, string reason)
    {
        var (topic, partition, offset, value) = message;
        var letter = new DeadLetter(Services.Cluster.NameOf(topic), partition, offset, Quote.Start(reason, ReasonLength), value);
        var place = $"{letter.Topic}/{partition}/{offset}";
        var document = DeadLetter.Write(letter);
        if (document.SizeHint > Limits.MessageBytes)
        {
            // Offsets start again when a broker comes back empty, so the place alone would not do as a name.
            var key = LargeDeadLetters / $"{StoreKey.NameFor($"{ObjectReference.To(place, value)}")}.arrows";
            document = DeadLetter.Write(letter with { Value = null, Whole = key.Refer(Store.Put(key, document).Bytes) });
        }

        Send(Topic.DeadLetters, place, document.ToBytes());
        Services.Metrics.Refused(topic);
        Services.Log.DeadLetter(letter.Topic, partition, offset, letter.Reason);
    }
}
