using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>A few orthonormal vectors that are zero outside one short range of a long series.</summary>
/// <param name="Rows">Each vector's values in <paramref name="Range"/>.</param>
internal sealed record LocalVectors(SampleRange Range, double[][] Rows)
{
    /// <summary>The unit directions in which the squares of some vectors' components sum to more than a least power.</summary>
    public static (double Power, double[] Direction)[] PrincipalAxes(double[][] vectors, double leastPower)
    {
        using var device = new CpuDevice();
        return [.. SmallMatrices.FromRows(device.InnerProducts(vectors, vectors)).Eigenpairs().Where(pair => pair.Value > leastPower)
            .Select(pair => (pair.Value, vectors.Combination(1 / Math.Sqrt(pair.Value) * pair.Vector)))];
    }

    /// <summary>The same vectors, without the ends at which all are below the tolerance.</summary>
    public LocalVectors Trimmed(double tolerance)
    {
        var first = Rows.Min(row => Array.FindIndex(row, value => Math.Abs(value) > tolerance));
        var end = 1 + Rows.Max(row => Array.FindLastIndex(row, value => Math.Abs(value) > tolerance));
        return new(new SampleRange(first, end).Shifted(Range.Start), Array.ConvertAll(Rows, row => row[first..end]));
    }

    /// <summary>Multiplies the component of a series along each vector by a factor.</summary>
    /// <param name="values">The series from sample <paramref name="start"/> on. Elsewhere it is zero, and stays so.</param>
    /// <param name="factors">One for each vector. None removes them all.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Scale(Span<double> values, int start, ReadOnlySpan<double> factors = default)
    {
        var shared = Range.Within(new(start, start + values.Length));
        if (shared.Count <= 0)
        {
            return;
        }

        var part = values.Slice(shared.Start - start, shared.Count);
        for (var i = 0; i < Rows.Length; i++)
        {
            var row = Rows[i].AsSpan(shared.Start - Range.Start, shared.Count);
            TensorPrimitives.MultiplyAdd(row, ((factors.IsEmpty ? 0 : factors[i]) - 1) * TensorPrimitives.Dot(row, part), part, part);
        }
    }
}

/// <summary>Sets of local vectors, roughly in order of time, among which those near a range are found quickly.</summary>
internal sealed class LocalVectorList
{
    private readonly List<LocalVectors> sets = [];
    private readonly List<int> reachedSoFar = [];

    public IReadOnlyList<LocalVectors> Sets => sets;

    public void Add(LocalVectors set)
    {
        reachedSoFar.Add(sets.Count == 0 ? set.Range.End : Math.Max(set.Range.End, reachedSoFar[^1]));
        sets.Add(set);
    }

    /// <summary>The index from which on lie all the sets that reach past a sample.</summary>
    public int FirstPast(int sample)
    {
        var first = sets.Count;
        while (first > 0 && reachedSoFar[first - 1] > sample)
        {
            first--;
        }

        return first;
    }

    /// <summary>The least range that holds this one and all the sets that overlap it.</summary>
    public SampleRange Around(SampleRange range) => sets[FirstPast(range.Start)..]
        .Where(set => set.Range.Within(range).Count > 0)
        .Aggregate(range, (hull, set) => new(Math.Min(hull.Start, set.Range.Start), Math.Max(hull.End, set.Range.End)));
}
