using System.Numerics.Tensors;

namespace Wavemend.Numerics.Algebra;

/// <summary>Arrays as vectors, so that code reads like its formula. Every operator returns a new array.</summary>
internal static class ArrayAlgebra
{
    extension(double[] vector)
    {
        public double NormSquared => TensorPrimitives.SumOfSquares<double>(vector);

        public double Norm => Math.Sqrt(vector.NormSquared);

        public static double[] operator +(double[] a, double[] b) => Combine(a, b, TensorPrimitives.Add);

        public static double[] operator -(double[] a, double[] b) => Combine(a, b, TensorPrimitives.Subtract);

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

        public double Dot(double[] other) => TensorPrimitives.Dot<double>(vector, other);

        public double DistanceTo(double[] other) => TensorPrimitives.Distance<double>(vector, other);

        public double SquaredDistanceTo(double[] other) => Math.Pow(vector.DistanceTo(other), 2);

        /// <summary>Adds factor × other, in place.</summary>
        public void AddScaled(double factor, double[] other) => TensorPrimitives.MultiplyAdd(other, factor, vector, vector);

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
            const int PieceLength = 2048;
            for (var start = 0; start < sum.Length; start += PieceLength)
            {
                var piece = sum.Slice(start, Math.Min(PieceLength, sum.Length - start));
                for (var i = 0; i < rows.Count; i++)
                {
                    TensorPrimitives.MultiplyAdd(rows[i].AsSpan(start, piece.Length), weights[i], piece, piece);
                }
            }
        }

        /// <summary>The dot product of each row with a vector.</summary>
        public double[] Dots(ReadOnlySpan<double> vector)
        {
            var dots = new double[rows.Count];
            for (var i = 0; i < dots.Length; i++)
            {
                dots[i] = TensorPrimitives.Dot(rows[i], vector);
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

    private static double[] Combine(double[] a, double[] b, Action<ReadOnlySpan<double>, ReadOnlySpan<double>, Span<double>> operation)
    {
        var result = GC.AllocateUninitializedArray<double>(a.Length);
        operation(a, b, result);
        return result;
    }
}
