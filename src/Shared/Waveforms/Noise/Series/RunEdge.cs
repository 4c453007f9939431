using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// The slow samples round the start or end of a run. There the power of a template's kept full-rate samples is no sum of squares of
/// slow ones, but a banded quadratic form G = LLᵀ. Templates are multiplied by Lᵀ, and data by L⁻¹.
/// </summary>
/// <remarks>
/// With the masks M of kept samples, G = F·M·F + √(1 − F²)·M·√(1 − F²). The second term acts only in the guards, where templates are
/// empty. It makes G exactly 1 or 0 away from the edge.
/// </remarks>
internal sealed class RunEdge
{
    private const int ChunkSamples = 1024;

    /// <summary>Entries of L below this change no dot product that matters.</summary>
    private const double Negligible = 1e-8;

    /// <summary>Each row of L, up to and with its diagonal.</summary>
    private readonly double[][] rows;

    /// <param name="runs">The kept samples at the full rate.</param>
    public RunEdge(SampleRange range, IReadOnlyList<SampleRange> runs, BandRate rate)
    {
        Range = range;
        rows = [.. Enumerable.Range(0, range.Count).Select(i => new double[Math.Min(i, 2 * rate.Reach) + 1])];
        var near = range.Widened(rate.Reach);
        foreach (var run in runs)
        {
            AddSquares(run.Within(new(rate.Fast(near.Start), rate.Fast(near.End))), rate.Slow, rate.Kernel, rate.Reach);
            var slow = near.Within(new(rate.Slow(run.Start), rate.Slow(run.End)));
            AddSquares(slow, i => i, (_, values) => rate.Complement.CopyTo(values), rate.Reach);
        }

        Factor();
    }

    private delegate void KernelOf(int sample, Span<double> values);

    public SampleRange Range { get; }

    /// <summary>values = Lᵀ·values, over <see cref="Range"/>.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Multiply(Span<double> values)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var value = values[i];
            var part = values.Slice(i + 1 - rows[i].Length, rows[i].Length);
            values[i] = 0;
            TensorPrimitives.MultiplyAdd(rows[i], value, part, part);
        }
    }

    /// <summary>values = L·values.</summary>
    public void MultiplyTransposed(Span<double> values)
    {
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            values[i] = TensorPrimitives.Dot<double>(rows[i], values.Slice(i + 1 - rows[i].Length, rows[i].Length));
        }
    }

    /// <summary>values = L⁻¹·values.</summary>
    /// <param name="values">The series from sample <paramref name="start"/> on. Before that it is zero.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Divide(Span<double> values, int start)
    {
        var shared = Range.Within(new(start, start + values.Length));
        for (var sample = shared.Start; sample < shared.End; sample++)
        {
            var row = rows[sample - Range.Start];
            var count = Math.Min(row.Length - 1, sample - start);
            var known =
                TensorPrimitives.Dot<double>(row.AsSpan(row.Length - 1 - count, count), values.Slice(sample - start - count, count));
            values[sample - start] = (values[sample - start] - known) / row[^1];
        }
    }

    /// <summary>Adds to G the outer product of each sample's kernel with itself.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void AddSquares(SampleRange samples, Func<int, int> centre, KernelOf kernelOf, int reach)
    {
        using var device = new CpuDevice();
        var kernel = new double[2 * reach + 1];
        for (var first = samples.Start; first < samples.End; first += ChunkSamples)
        {
            var count = Math.Min(ChunkSamples, samples.End - first);
            var touched = Range.Within(new(centre(first) - reach, centre(first + count - 1) + reach + 1));
            if (touched.Count <= 0)
            {
                continue;
            }

            double[][] matrix = [.. Enumerable.Range(0, touched.Count).Select(_ => new double[count])];
            for (var j = 0; j < count; j++)
            {
                kernelOf(first + j, kernel);
                var spread = new SampleRange(0, kernel.Length).Shifted(centre(first + j) - reach);
                var shared = spread.Within(touched);
                for (var i = shared.Start; i < shared.End; i++)
                {
                    matrix[i - touched.Start][j] = kernel[i - spread.Start];
                }
            }

            var gram = device.InnerProducts(matrix, matrix);
            for (var i = 0; i < gram.Length; i++)
            {
                var row = rows[touched.Start - Range.Start + i];
                var width = Math.Min(row.Length, i + 1);
                var part = row.AsSpan(row.Length - width);
                TensorPrimitives.MultiplyAdd(gram[i].AsSpan(i + 1 - width, width), 1 - BandGaps.Floor, part, part);
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void Factor()
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            row[^1] += BandGaps.Floor;
            for (var place = 0; place < row.Length; place++)
            {
                var above = rows[i + 1 - row.Length + place];
                var count = Math.Min(place, above.Length - 1);
                var left = row[place]
                    - TensorPrimitives.Dot<double>(row.AsSpan(place - count, count), above.AsSpan(above.Length - 1 - count, count));
                row[place] = place + 1 < row.Length ? left / above[^1] : Math.Sqrt(Math.Max(left, BandGaps.Floor));
            }

            rows[i] = row[Array.FindIndex(row, value => Math.Abs(value) > Negligible)..];
        }
    }
}
