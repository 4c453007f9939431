using System.Runtime.CompilerServices;

namespace Wavemend.Numerics.Devices;

/// <summary>K = LLᵀ and its solves, by columns of blocks, so that nearly all the work is in the device's matrix product.</summary>
/// <remarks>A factor is the lower triangle of its matrix. What lies above the diagonal has no meaning.</remarks>
internal static class BlockedCholesky
{
    /// <summary>The width of a block: wide enough for a fast product, and narrow enough that the triangles cost little.</summary>
    public const int Step = 60;

    /// <summary>Rows of a triangular matrix that skip its zeros together.</summary>
    public const int Stripe = 8 * Step;

    /// <summary>Replaces K by L and returns ln det K, or null if K is not positive definite in double precision.</summary>
    public static double? Factor(IDeviceMatrix matrix)
    {
        var logDeterminant = 0.0;
        foreach (var (j, end) in Cuts(matrix.Height, Step))
        {
            matrix.Window(j.., j..end).AddProduct(-1, matrix.Window(j.., ..j), matrix.Window(j..end, ..j));

            // The diagonal block is too small and too serial for a GPU, so every device leaves it to the host.
            var diagonal = matrix.Window(j..end, j..end);
            var triangle = diagonal.Read();
            logDeterminant += FactorOnHost(triangle);
            if (!double.IsFinite(logDeterminant))
            {
                return null;
            }

            diagonal.Write(triangle);
            matrix.Window(end.., j..end).Substitute(diagonal);
        }

        return logDeterminant;
    }

    /// <summary>Replaces each row x by L⁻¹x.</summary>
    public static void SolveLower(IDeviceMatrix rows, IDeviceMatrix factor)
    {
        foreach (var (j, end) in Cuts(factor.Height, Step))
        {
            var block = rows.Window(.., j..end);
            block.AddProduct(-1, rows.Window(.., ..j), factor.Window(j..end, ..j));
            block.Substitute(factor.Window(j..end, j..end));
        }
    }

    /// <summary>Sets <paramref name="upper"/> to U = L⁻ᵀ, so that K⁻¹ = UUᵀ.</summary>
    public static void Invert(IDeviceMatrix factor, IDeviceMatrix upper)
    {
        upper.SetDiagonal(1);
        foreach (var (i, end) in Cuts(factor.Height, upper.Stripe))
        {
            SolveLower(upper.Window(i..end, i..), factor.Window(i.., i..));
        }
    }

    /// <summary>Subtracts K⁻¹ = UUᵀ from the lower triangle of a matrix.</summary>
    public static void SubtractInverse(IDeviceMatrix matrix, IDeviceMatrix upper)
    {
        foreach (var (k, end) in Cuts(upper.Height, Stripe))
        {
            var columns = upper.Window(..end, k..end);
            matrix.Window(..end, ..end).AddProduct(-1, columns, columns, lowerOnly: true);
        }
    }

    private static IEnumerable<(int Start, int End)> Cuts(int length, int size)
    {
        for (var start = 0; start < length; start += size)
        {
            yield return (start, Math.Min(start + size, length));
        }
    }

    /// <summary>Returns the log-determinant, which is not finite if the factor does not exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FactorOnHost(double[][] rows)
    {
        var logDeterminant = 0.0;
        for (var j = 0; j < rows.Length; j++)
        {
            var pivotRow = rows[j];
            for (var i = j; i < rows.Length; i++)
            {
                var row = rows[i];
                var sum = row[j];
                for (var k = 0; k < j; k++)
                {
                    sum -= row[k] * pivotRow[k];
                }

                row[j] = i == j ? Math.Sqrt(sum) : sum / pivotRow[j];
            }

            logDeterminant += 2 * Math.Log(pivotRow[j]);
        }

        return logDeterminant;
    }
}
