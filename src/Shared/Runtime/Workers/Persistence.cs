using Polly;
using Wavemend.Contracts.Arrow;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Workers;

/// <summary>
/// Repeats an operation for as long as the cause of its failure lies outside the job: the broker, the store, or a format that only a
/// later release reads. The worker is unready meanwhile.
/// </summary>
internal sealed class Persistence(Services services, WorkerHealth health, CancellationToken cancellation)
{
    public const string AwaitsUpgrade = "it waits for an upgrade";

    private static readonly ResiliencePipeline Backoff = new ResiliencePipelineBuilder().AddRetry(new()
    {
        ShouldHandle = attempt => ValueTask.FromResult(TroubleOf(attempt.Outcome.Exception) is not null),
        MaxRetryAttempts = int.MaxValue,
        BackoffType = DelayBackoffType.Exponential,
        UseJitter = true,
        Delay = TimeSpan.FromMilliseconds(100),
        MaxDelay = TimeSpan.FromSeconds(5),
    }).Build();

    public void Run(Action operation) => Run(() =>
    {
        operation();
        return 0;
    });

    /// <summary>The first attempt is made even after cancellation, so that a call in flight is still stored.</summary>
    public T Run<T>(Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (Exception fault) when (TroubleOf(fault) is not null)
        {
            return Repeat(operation, fault);
        }
    }

    private static string? TroubleOf(Exception? fault) => fault switch
    {
        StoreUnavailableException => "the store is unavailable",
        BrokerUnavailableException broker => broker.Trouble,
        NewerFormatException => AwaitsUpgrade,
        _ => null,
    };

    private T Repeat<T>(Func<T> operation, Exception first)
    {
        var (observer, logged) = (new object(), "");
        try
        {
            Note(first);
            return Backoff.Execute(_ => Attempt(), cancellation);
        }
        catch (Exception fault) when (TroubleOf(fault) is not null)
        {
            throw new OperationCanceledException(cancellation); // Polly gives up only when cancelled
        }
        finally
        {
            health.Report(observer, trouble: null);
        }

        T Attempt()
        {
            try
            {
                return operation();
            }
            catch (Exception fault) when (TroubleOf(fault) is not null)
            {
                Note(fault);
                throw;
            }
        }

        void Note(Exception fault)
        {
            health.Report(observer, TroubleOf(fault));
            if (fault is not NewerFormatException)
            {
                services.Metrics.Retried(fault is StoreUnavailableException ? "store" : "broker");
            }

            if (logged != TroubleOf(fault))
            {
                logged = TroubleOf(fault);
                services.Log.Retrying(fault.Message);
            }
        }
    }
}

/// <summary>Retries single operations, not whole steps, so that an outage costs no accurate call.</summary>
internal sealed class PersistentStore(IStore store, Persistence persistence) : IStore
{
    public ReadOnlyMemory<byte> Add(StoreKey key, ReadOnlyMemory<byte> bytes) => persistence.Run(() => store.Add(key, bytes));

    public byte[]? Read(StoreKey key) => persistence.Run(() => store.Read(key));

    public bool Contains(StoreKey key) => persistence.Run(() => store.Contains(key));

    public IReadOnlyList<StoreEntry> List(StoreKey prefix) => persistence.Run(() => store.List(prefix));

    public void Delete(StoreKey key) => persistence.Run(() => store.Delete(key));

    public void Dispose()
    {
    }
}
