using System.Numerics.Tensors;
using Wavemend.Numerics.Devices.Cpu;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Numerics.Algebra;

/// <summary>Arrays as vectors, so that code reads like its formula. Every operator returns a new array.</summary>
internal static class ArrayAlgebra
{
    /// <summary>This much of each of a few rows stays in the cache.</summary>
    private const int PieceLength = 2048;

    extension(double[] vector)
    {
        public double NormSquared => RowKernels.Dot(vector, vector);

        public double Norm => Math.Sqrt(vector.NormSquared);

        public static double[] operator +(double[] a, double[] b) => Mixed(1, a, 1, b);

        public static double[] operator -(double[] a, double[] b) => Mixed(1, a, -1, b);

        /// <summary>Element by element.</summary>
        public static double[] operator *(double[] a, double[] b) => Combine(a, b, TensorPrimitives.Multiply);

        /// <summary>Element by element.</summary>
        public static double[] operator /(double[] a, double[] b) => Combine(a, b, TensorPrimitives.Divide);

        public static double[] operator *(double factor, double[] a)
        {
            var result = GC.AllocateUninitializedArray<double>(a.Length);
            TensorPrimitives.Multiply(a, factor, result);
            return result;
        }

        public double Dot(double[] other) => RowKernels.Dot(vector, other);

        public double DistanceTo(double[] other) => Math.Sqrt(vector.SquaredDistanceTo(other));

        public double SquaredDistanceTo(double[] other) => RowKernels.SquaredDistance(vector, other);

        /// <summary>Adds factor × other, in place.</summary>
        public void AddScaled(double factor, double[] other) => RowKernels.Mix(1, vector, factor, other, vector);

        /// <summary>A copy with one entry replaced.</summary>
        public double[] With(int index, double value)
        {
            double[] copy = [.. vector];
            copy[index] = value;
            return copy;
        }
    }

    extension(IReadOnlyList<double[]> rows)
    {
        public double[] Column(int index) => [.. rows.Select(row => row[index])];

        /// <summary>The columns of rows of equal length.</summary>
        public double[][] Columns() => [.. Enumerable.Range(0, rows[0].Length).Select(index => rows.Column(index))];

        /// <summary>Σᵢ weights[i] · rows[i]. There must be a row.</summary>
        public double[] Combination(double[] weights)
        {
            var sum = new double[rows[0].Length];
            rows.AddCombinationTo(sum, weights);
            return sum;
        }

        /// <summary>Adds Σᵢ weights[i] · rows[i] in place, a piece at a time so that the sum stays in the cache.</summary>
        public void AddCombinationTo(Span<double> sum, double[] weights)
        {
            for (var start = 0; start < sum.Length; start += PieceLength)
            {
                var piece = sum.Slice(start, Math.Min(PieceLength, sum.Length - start));
                for (var i = 0; i < rows.Count; i++)
                {
                    RowKernels.Mix(1, piece, weights[i], rows[i].AsSpan(start, piece.Length), piece);
                }
            }
        }

        /// <summary>Replaces row i by Σⱼ weights[i][j] · rows[j], for every i at once and with no second set of rows.</summary>
        public void MixInPlace(double[][] weights)
        {
            const int PiecesAtOnce = 16;
            var starts =
                Tabulate((rows[0].Length + PieceLength - 1) / PieceLength, piece => piece * PieceLength).Chunk(PiecesAtOnce).ToList();
            Threads.For(starts.Count, part =>
            {
                var copies = Block.Zeros(rows.Count, Math.Min(PieceLength, rows[0].Length));
                foreach (var piece in starts[part].Select(start => Block.Of(rows).ColumnsFrom(start, PieceLength)))
                {
                    for (var i = 0; i < rows.Count; i++)
                    {
                        piece[i].CopyTo(copies[i]);
                        piece[i].Clear();
                    }

                    CpuProducts.AddCombinations(piece, Block.Of(weights), copies.ColumnsFrom(0, piece.Width));
                }
            });
        }

        /// <summary>The dot product of each row with a vector.</summary>
        public double[] Dots(ReadOnlySpan<double> vector)
        {
            var dots = new double[rows.Count];
            for (var i = 0; i < dots.Length; i++)
            {
                dots[i] = RowKernels.Dot(rows[i], vector);
            }

            return dots;
        }
    }

    /// <summary>The array of entry(0) … entry(count − 1).</summary>
    public static T[] Tabulate<T>(int count, Func<int, T> entry)
    {
        var entries = new T[count];
        for (var i = 0; i < count; i++)
        {
            entries[i] = entry(i);
        }

        return entries;
    }

    private static double[] Mixed(double p, double[] a, double q, double[] b)
    {
        var result = GC.AllocateUninitializedArray<double>(a.Length);
        RowKernels.Mix(p, a, q, b, result);
        return result;
    }

    private static double[] Combine(double[] a, double[] b, Action<ReadOnlySpan<double>, ReadOnlySpan<double>, Span<double>> operation)
    {
        var result = GC.AllocateUninitializedArray<double>(a.Length);
        operation(a, b, result);
        return result;
    }
}
