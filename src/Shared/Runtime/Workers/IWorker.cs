using Wavemend.Runtime.Kafka;

namespace Wavemend.Runtime.Workers;

/// <summary>What one kind of worker does with its messages. Its loop does the rest.</summary>
internal interface IWorker
{
    /// <summary>Its <see cref="Topic.Reader"/>.</summary>
    string Name { get; }

    /// <summary>
    /// Writes to the store, then sends. The message is done with when this returns, and may come again at any time.
    /// Any exception but cancellation and a newer format makes it a dead letter.
    /// </summary>
    void Handle(Received message, Work work);

    /// <summary>Runs between the messages of a <see cref="WorkerLoop"/>, every <c>sweep_s</c>.</summary>
    void Sweep(Work work)
    {
    }
}
