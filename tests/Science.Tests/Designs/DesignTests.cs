using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Designs;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Science.Tests.Designs;

public class DesignTests
{
    [Fact]
    public void Grid_SpansTheCubeEvenly() => Assert.Equal(
        [[-2, -2], [-2, 0], [-2, 2], [0, -2], [0, 0], [0, 2], [2, -2], [2, 0], [2, 2]], Design.Grid(3, 2, 2));

    [Theory]
    [InlineData(1, 2)]
    [InlineData(7, 1)]
    [InlineData(101, 5)]
    public void Maximin_PutsOnePointInEverySliceOfEveryAxis(int count, int dimensions)
    {
        var points = LatinHypercube.Maximin(count, dimensions, 1.5, new RandomStream(1, "design"));

        Assert.All(Enumerable.Range(0, dimensions), a =>
            Assert.Equal(Enumerable.Range(0, count), points.Select(x => (int)((x[a] + 1.5) / 3 * count)).Order()));
    }

    [Fact]
    public void Maximin_KeepsItsPointsFurtherApartThanTheBestOfManyPlainDesigns()
    {
        static double Closest(double[][] points) => points.SelectMany((x, i) => points[..i].Select(y => Distance.Euclidean(x, y))).Min();
        var random = new RandomStream(2, "design");

        var bestPlain = Enumerable.Range(0, 30).Max(_ => Closest(LatinHypercube.Plain(200, 6, 1.5, random)));

        Assert.True(Closest(LatinHypercube.Maximin(200, 6, 1.5, random)) > 1.5 * bestPlain);
    }

    [Fact]
    public void Truncate_InscribedBall_KeepsItsShareOfTheVolume()
    {
        var expected = 4096 * Math.Pow(Math.PI, 3) / 6 / 64;

        var kept = Design.Truncate(LatinHypercube.Plain(4096, 6, 1.5, new RandomStream(3, "design")), 1.5);

        Assert.Equal(expected, kept.Length, 3 * Math.Sqrt(expected));
    }

    /// <summary>On a grid the kernel matrix is a Kronecker product, so its eigenvalues are products of those of one axis.</summary>
    [Fact]
    public void Entropy_OfAGrid_MatchesTheEigenvaluesOfOneAxis()
    {
        var line = CreateMatrix.Dense(4, 4, (i, j) => Math.Exp(-0.5 * (i - j) * (i - j)));
        var eigenvalues = line.Evd().EigenValues.Real();
        var logDeterminant =
            (from a in eigenvalues from b in eigenvalues from c in eigenvalues from d in eigenvalues select Math.Log(a * b * c * d + 0.01))
                .Sum();

        var entropy = Design.Entropy(new CpuDevice(), SquaredExponential.WithLengths([1, 1, 1, 1], 0.01), Design.Grid(4, 4, 1.5));

        Assert.Equal(256 * (1 + Math.Log(2 * Math.PI)) + logDeterminant, entropy, 1e-9);
    }
}
