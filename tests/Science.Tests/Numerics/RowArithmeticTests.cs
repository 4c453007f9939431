using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Vectors;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Numerics;

public class RowArithmeticTests
{
    private readonly RandomStream random = new(0, "rows");

    [Fact]
    public void Kernels_EveryLengthRoundTheVectorWidths_AgreeWithPlainLoops() => Assert.All(Enumerable.Range(0, 50), length =>
    {
        var (a, b, sum) = (random.Gaussians(length), random.Gaussians(length), random.Gaussians(length));
        double[] expected = [.. sum.Select((value, i) => value + a[i] * b[i])];

        RowKernels.AddProducts(a, b, sum);

        Assert.Equal(expected, sum);
        Assert.Equal(a.Zip(b, (x, y) => x * y).Sum(), a.Dot(b), 1e-12);
        Assert.Equal(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum(), a.SquaredDistanceTo(b), 1e-12);
        Assert.Equal(a.Zip(b, (x, y) => x - y), a - b);
    });

    [Fact]
    public void Kernels_RowsOfDifferentLengths_AreRefused()
    {
        Assert.Throws<ArgumentException>(() => new double[17].Dot(new double[16]));
        Assert.Throws<ArgumentException>(() => RowKernels.Mix(1, new double[16], 1, new double[16], new double[15]));
    }

    [Theory]
    [InlineData(3, 5)]
    [InlineData(20, 70_001)]
    public void MixInPlace_GivesWhatNewRowsWouldHold(int count, int length)
    {
        var (rows, weights) = (Tabulate(count, _ => random.Gaussians(length)), Tabulate(count, _ => random.Gaussians(count)));
        var expected = Array.ConvertAll(weights, rows.Combination);

        rows.MixInPlace(weights);

        Assert.All(rows.Zip(expected), pair => Assert.Equal(0, pair.First.DistanceTo(pair.Second), 1e-10));
    }
}
