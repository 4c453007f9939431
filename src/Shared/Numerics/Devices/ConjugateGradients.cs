namespace Wavemend.Numerics.Devices;

/// <summary>Solves Kx = b for many right sides at once, each a row, by conjugate gradients (Hestenes and Stiefel 1952).</summary>
internal sealed class ConjugateGradients(IMatrixSpace space, int sides, int size)
{
    /// <summary>A solve ends when every residual is this small beside its right side.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>Exact arithmetic would need one step for each unknown. Rounding delays that, the more so for a small nugget.</summary>
    private const int StepsForEachUnknown = 10;

    private readonly IDeviceMatrix residuals = space.Allocate(sides, size);
    private readonly IDeviceMatrix directions = space.Allocate(sides, size);
    private readonly IDeviceMatrix images = space.Allocate(sides, size);
    private readonly double[] zeros = new double[sides], ones = [.. Enumerable.Repeat(1.0, sides)];

    public static long Numbers(int sides, int size) => 3L * sides * size;

    /// <exception cref="NotConvergedException">A residual stayed above the tolerance.</exception>
    public void Solve(IDeviceMatrix matrix, IDeviceMatrix rightSides, IDeviceMatrix solutions, CancellationToken cancellation = default)
    {
        solutions.SetDiagonal(0);
        residuals.MixRows(zeros, ones, rightSides);
        directions.MixRows(zeros, ones, rightSides);
        var start = residuals.RowDots(residuals);
        var squares = start;
        for (var step = 0; step < StepsForEachUnknown * size; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var open = squares.Zip(start, (square, first) => !(square <= Tolerance * Tolerance * first)).ToArray();
            if (!open.Contains(true))
            {
                return;
            }

            double[] Ratios(double[] above, double[] below) => [.. open.Select((isOpen, i) => isOpen ? above[i] / below[i] : 0)];

            images.SetDiagonal(0);
            images.AddProduct(1, directions, matrix);
            var lengths = Ratios(squares, directions.RowDots(images));
            solutions.MixRows(ones, lengths, directions);
            residuals.MixRows(ones, Array.ConvertAll(lengths, length => -length), images);
            var next = residuals.RowDots(residuals);
            directions.MixRows(Ratios(next, squares), ones, residuals);
            squares = next;
        }

        var worst = squares.Zip(start, (square, first) => Math.Sqrt(square / first)).Max();
        throw new NotConvergedException(
            $"Conjugate gradients left a relative residual of {worst:g2} after {StepsForEachUnknown * size} steps; "
            + $"{Tolerance:g2} is needed.");
    }
}

/// <summary>A solve did not reach its answer, because its matrix is too nearly singular.</summary>
internal sealed class NotConvergedException(string message) : Exception(message);
