using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>One row of a kernel matrix: rowⱼ += exp(−½|x − yⱼ|²).</summary>
internal static class KernelRow
{
    /// <param name="point">x, as one column.</param>
    /// <param name="others">Each yⱼ, as a column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> row, Block point, Block others)
    {
        var lanes = Vector<double>.Count;
        for (var first = 0; first < row.Length; first += Scratch.Length)
        {
            var part = row[first..Math.Min(first + Scratch.Length, row.Length)];
            var squares = Scratch.OfThisThread[..(Pieces.Count(part.Length, lanes) * lanes)];
            squares.Clear();
            for (var a = 0; a < point.Height; a++)
            {
                AddSquares(squares, point[a][0], others[a].Slice(first, part.Length));
            }

            for (var j = 0; j < squares.Length; j += lanes)
            {
                var exponents = Vector.MaxNative(new(IDeviceMatrix.LowestExponent), -0.5 * Vector.LoadUnsafe(ref squares[j]));
                Vector.Exp(exponents).StoreUnsafe(ref squares[j]);
            }

            for (var j = 0; j < part.Length; j++)
            {
                part[j] += squares[j];
            }
        }
    }

    /// <summary>squaresⱼ += (x − yⱼ)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquares(Span<double> squares, double x, ReadOnlySpan<double> y)
    {
        var j = 0;
        for (; j + Vector<double>.Count <= y.Length; j += Vector<double>.Count)
        {
            var step = Vector.LoadUnsafe(in y[j]) - new Vector<double>(x);
            (new Vector<double>(squares[j..]) + step * step).StoreUnsafe(ref squares[j]);
        }

        for (; j < y.Length; j++)
        {
            squares[j] += (y[j] - x) * (y[j] - x);
        }
    }
}
