using Wavemend.Inference.Jobs;
using Wavemend.Numerics;

namespace Wavemend.Runtime.Calls;

/// <summary>The calls of a model that always gives the same answer, and gives it sooner than a disk could take it.</summary>
internal sealed class UnstoredCalls(AccurateModel model, CancellationToken cancellation) : IAccurateCalls
{
    /// <summary>Calls for each thread between two waits for the slowest.</summary>
    private const int Rounds = 4;

    private readonly Dictionary<int, double[]> pointOf = [];

    public IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points)
    {
        foreach (var (i, point) in points.Index())
        {
            pointOf.TryAdd(firstNumber + i, point);
        }

        return Enumerable.Range(firstNumber, points.Count)
            .Chunk(Rounds * Environment.ProcessorCount)
            .SelectMany(numbers => Threads.Map(numbers, Recall));
    }

    public AccurateCall Recall(int number)
    {
        cancellation.ThrowIfCancellationRequested();
        return model.Call(new(number, pointOf[number], null), cancellation);
    }
}
