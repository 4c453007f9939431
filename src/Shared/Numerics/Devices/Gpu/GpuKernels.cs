using ILGPU;

namespace Wavemend.Numerics.Devices.Gpu;

/// <summary>
/// The programs that run on a GPU, all in double precision; <see cref="IDeviceMatrix"/> says what each computes. A group is a
/// square of threads. They use no mathematical library, so CUDA and OpenCL run the same arithmetic.
/// </summary>
internal static class GpuKernels
{
    /// <summary>The side of a group. Its 256 threads are the most that every GPU allows.</summary>
    public const int Side = 16;

    /// <summary>The side of a group's tile of a product: each thread sums 2 × 2 entries.</summary>
    public const int ProductSide = 2 * Side;

    /// <summary>A row of a shared tile has one spare entry, so that a column does not fall on one memory bank.</summary>
    private const int Pitch = Side + 1;

    private static int Row => Grid.IdxY * Side + Group.IdxY;

    private static int Column => Grid.IdxX * Side + Group.IdxX;

    public static void Copy(Strided to, Strided from)
    {
        if (Inside(to, Row, Column))
        {
            to[Row, Column] = from[Row, Column];
        }
    }

    public static void SetDiagonal(Strided to, double value)
    {
        if (Inside(to, Row, Column))
        {
            to[Row, Column] = Row == Column ? value : 0;
        }
    }

    public static void MultiplyBelowDiagonal(Strided to, Strided other)
    {
        if (Inside(to, Row, Column))
        {
            to[Row, Column] = Column < Row ? to[Row, Column] * other[Row, Column] : 0;
        }
    }

    /// <param name="weights">Two rows: for each row of <paramref name="to"/>, its own weight and the other's.</param>
    public static void MixRows(Strided to, Strided weights, Strided other)
    {
        if (Inside(to, Row, Column))
        {
            to[Row, Column] = weights[0, Row] * to[Row, Column] + weights[1, Row] * other[Row, Column];
        }
    }

    /// <summary>The group stages its points in shared memory, <see cref="Side"/> coordinates at a time.</summary>
    public static void AddKernel(Strided to, Strided rowPoints, Strided columnPoints)
    {
        var xs = SharedMemory.Allocate<double>(Side * Pitch);
        var ys = SharedMemory.Allocate<double>(Side * Pitch);
        var square = 0.0;
        for (var first = 0; first < rowPoints.Height; first += Side)
        {
            xs[Group.IdxY * Pitch + Group.IdxX] = OrZero(rowPoints, first + Group.IdxY, Grid.IdxY * Side + Group.IdxX);
            ys[Group.IdxY * Pitch + Group.IdxX] = OrZero(columnPoints, first + Group.IdxY, Column);
            Group.Barrier();
            for (var a = 0; a < Side; a++)
            {
                var step = xs[a * Pitch + Group.IdxY] - ys[a * Pitch + Group.IdxX];
                square += step * step;
            }

            Group.Barrier();
        }

        if (Inside(to, Row, Column))
        {
            var exponent = -0.5 * square;
            to[Row, Column] += Exp(exponent < IDeviceMatrix.LowestExponent ? IDeviceMatrix.LowestExponent : exponent);
        }
    }

    /// <param name="lowerOnly">1 to skip the tiles that lie wholly above the diagonal.</param>
    public static void AddProduct(Strided to, double scale, Strided left, Strided right, int lowerOnly)
    {
        var lefts = SharedMemory.Allocate<double>(ProductSide * Pitch);
        var rights = SharedMemory.Allocate<double>(ProductSide * Pitch);
        int x = Group.IdxX, y = Group.IdxY, top = Grid.IdxY * ProductSide, start = Grid.IdxX * ProductSide;
        var depth = lowerOnly == 1 && start > top ? 0 : left.Width;
        double s00 = 0, s01 = 0, s10 = 0, s11 = 0;

        // Each thread fetches its share of the next tiles before it works on these, so that the arithmetic hides the wait.
        double left0 = OrZero(left, top + y, x), left1 = OrZero(left, top + y + Side, x);
        double right0 = OrZero(right, start + y, x), right1 = OrZero(right, start + y + Side, x);
        for (var first = 0; first < depth; first += Side)
        {
            lefts[y * Pitch + x] = left0;
            lefts[(y + Side) * Pitch + x] = left1;
            rights[y * Pitch + x] = right0;
            rights[(y + Side) * Pitch + x] = right1;
            Group.Barrier();
            var next = first + Side + x;
            left0 = OrZero(left, top + y, next);
            left1 = OrZero(left, top + y + Side, next);
            right0 = OrZero(right, start + y, next);
            right1 = OrZero(right, start + y + Side, next);
            for (var k = 0; k < Side; k++)
            {
                double a0 = lefts[y * Pitch + k], a1 = lefts[(y + Side) * Pitch + k];
                double b0 = rights[x * Pitch + k], b1 = rights[(x + Side) * Pitch + k];
                s00 += a0 * b0;
                s01 += a0 * b1;
                s10 += a1 * b0;
                s11 += a1 * b1;
            }

            Group.Barrier();
        }

        AddInside(to, top + y, start + x, scale * s00);
        AddInside(to, top + y, start + x + Side, scale * s01);
        AddInside(to, top + y + Side, start + x, scale * s10);
        AddInside(to, top + y + Side, start + x + Side, scale * s11);
    }

    /// <summary>
    /// A group holds <see cref="Side"/> rows and the packed triangle in shared memory. As each unknown of a row becomes known, the row's
    /// threads take it out of all the later ones.
    /// </summary>
    public static void Substitute(Strided rows, Strided lower)
    {
        const int Step = BlockedCholesky.Step;
        var triangle = SharedMemory.Allocate<double>(Step * (Step + 1) / 2);
        var sums = SharedMemory.Allocate<double>(Side * (Step + 1));
        var mine = Group.IdxY * (Step + 1);
        for (var k = Group.IdxX; k < rows.Width; k += Side)
        {
            sums[mine + k] = OrZero(rows, Row, k);
            for (var i = k + Group.IdxY; i < rows.Width; i += Side)
            {
                triangle[i * (i + 1) / 2 + k] = lower[i, k];
            }
        }

        for (var j = 0; j < rows.Width; j++)
        {
            Group.Barrier();
            var known = sums[mine + j] / triangle[j * (j + 1) / 2 + j];
            for (var i = j + 1 + Group.IdxX; i < rows.Width; i += Side)
            {
                sums[mine + i] -= triangle[i * (i + 1) / 2 + j] * known;
            }

            if (Group.IdxX == 0 & Row < rows.Height)
            {
                rows[Row, j] = known;
            }
        }
    }

    /// <summary>The threads of a group's row share one dot product, and the first adds their parts in a fixed order.</summary>
    public static void RowDots(Strided dots, Strided left, Strided right)
    {
        var parts = SharedMemory.Allocate<double>(Side * Pitch);
        var part = 0.0;
        for (var k = Group.IdxX; k < left.Width; k += Side)
        {
            part += OrZero(left, Row, k) * OrZero(right, Row, k);
        }

        parts[Group.IdxY * Pitch + Group.IdxX] = part;
        Group.Barrier();
        if (Inside(dots, Row, Group.IdxX))
        {
            for (var k = 1; k < Side; k++)
            {
                part += parts[Group.IdxY * Pitch + k];
            }

            dots[Row, 0] = part;
        }
    }

    /// <summary>eˣ for x ≤ 0 as 2ⁿ·eʳ with |r| ≤ ½·ln 2, where 13 terms of the series reach the last bit.</summary>
    private static double Exp(double x)
    {
        // ln 2 in two parts, the first so short that its product with n is exact (Cody and Waite 1980).
        const double Ln2High = 0.693145751953125, Ln2Low = 1.42860682030941723212e-6;
        const long ExponentBias = 1023, MantissaBits = 52;
        var n = (long)(x * (1 / (Ln2High + Ln2Low)) - 0.5);
        var r = x - n * Ln2High - n * Ln2Low;
        var series = 1.0;
        for (var term = 13; term > 0; term--)
        {
            series = 1 + series * r * (1.0 / term);
        }

        return series * Interop.IntAsFloat((ulong)((n + ExponentBias) << (int)MantissaBits));
    }

    private static bool Inside(Strided matrix, int row, int column) => row < matrix.Height & column < matrix.Width;

    private static double OrZero(Strided matrix, int row, int column) => Inside(matrix, row, column) ? matrix[row, column] : 0;

    private static void AddInside(Strided matrix, int row, int column, double value)
    {
        if (Inside(matrix, row, column))
        {
            matrix[row, column] += value;
        }
    }
}
