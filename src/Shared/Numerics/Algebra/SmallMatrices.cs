using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Wavemend.Numerics.Algebra;

/// <summary>Joins Math.NET's matrices, which serve for a few hundred rows at most, to plain arrays.</summary>
internal static class SmallMatrices
{
    extension(Matrix<double> matrix)
    {
        public static double[] operator *(Matrix<double> left, double[] right)
        {
            var product = new double[left.RowCount];
            var entries = left.AsColumnMajorArray() ?? left.ToColumnMajorArray();
            for (var j = 0; j < right.Length; j++)
            {
                for (var i = 0; i < product.Length; i++)
                {
                    product[i] += entries[j * product.Length + i] * right[j];
                }
            }

            return product;
        }

        /// <summary>The eigenvalues of a symmetric matrix, largest first, each with its unit vector.</summary>
        public (double Value, double[] Vector)[] Eigenpairs()
        {
            var decomposition = matrix.Evd(Symmetricity.Symmetric);
            return [.. decomposition.EigenValues.Select(
                (value, i) => (value.Real, decomposition.EigenVectors.Column(i).ToArray())).Reverse()];
        }
    }

    extension(ISolver<double> factors)
    {
        public double[] Solve(double[] right) => factors.Solve(Vector<double>.Build.Dense(right)).AsArray();
    }

    public static Matrix<double> FromRows(IEnumerable<double[]> rows) => Matrix<double>.Build.DenseOfRowArrays(rows);

    public static Matrix<double> FromColumns(IEnumerable<double[]> columns) => Matrix<double>.Build.DenseOfColumnArrays(columns);

    public static Matrix<double> Diagonal(double[] entries) => Matrix<double>.Build.DenseOfDiagonalArray(entries);

    public static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);
}
