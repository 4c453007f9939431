using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Ingest.Observations;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Ingest;

/// <summary>
/// Joins candidates with their data. Each side is written to the store before the other is looked for, so whichever comes last
/// finds both, on whatever replica.
/// </summary>
internal sealed class IngestWorker : IWorker
{
    private readonly Sweeper sweeper = new();

    public string Name => "ingest";

    public void Handle(Received message, Work work)
    {
        if (message.Topic == Topic.Segments)
        {
            Add(ReadInput(message, Segment.Read), work);
            return;
        }

        foreach (var (row, json) in ReadInput(message, CandidateBatch.Read).Index())
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (Admission.Admit(json, Trace.Valid(message.Headers.GetValueOrDefault(Trace.Header)), work) is { } refusal)
            {
                work.Refuse(message with { Value = CandidateBatch.Write([json]).ToBytes() }, $"Row {row + 1}: {refusal}");
            }
        }
    }

    public void Sweep(Work work) => sweeper.Sweep(work);

    private static void Add(Segment segment, Work work)
    {
        var observation = new StoredObservation(work.Store, segment.Observation);
        observation.Add(segment);
        foreach (var id in observation.WaitingJobs())
        {
            var start = new JobStart(work, id);
            start.Job.Advance(() => start.TryStart());
            if (start.Job.Stored.IsFinished)
            {
                observation.RemoveWaiting(id);
            }
        }
    }

    /// <summary>Anyone may send these, so a newer version must not hold up the partition. Its dead letter can be replayed later.</summary>
    private static T ReadInput<T>(Received message, ObjectReader<T> read)
    {
        try
        {
            return read(message.Value);
        }
        catch (NewerFormatException newer)
        {
            throw new BadMessageException(newer.Message);
        }
    }
}
