using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Numerics;

public class RegressionTests
{
    private static readonly Monomials Cubic = new(Monomials.UpTo(3, 3));

    [Theory]
    [InlineData(3, 6, 84)]
    [InlineData(4, 10, 1001)]
    [InlineData(3, 0, 1)]
    public void Monomials_UpToADegree_NumberTheBinomialCoefficient(int degree, int variables, int count) =>
        Assert.Equal(count, Monomials.UpTo(degree, variables).Count());

    [Fact]
    public void Fit_ValuesOfACubic_RecoversItAndItsDerivative()
    {
        var points = Points(60);

        var fitted = LeastSquares.Fit(Cubic.Columns(points), [[.. points.Select(Example)]], new CpuDevice())[0];

        Assert.Equal(Example([2, -1, 3]), fitted.Dot(Cubic.At([2, -1, 3])), 1e-7);
        Assert.Equal(3 + 2 * 0.5 * 2 * 3, Cubic.Differentiate(fitted, 0).Dot(Cubic.At([2, -1, 3])), 1e-7);
    }

    [Fact]
    public void FitSparse_ThreeTermsInNoise_KeepsThemAndNoOthers()
    {
        var points = Points(400);
        double[] values = [.. points.Select(Example)];

        var fitted = LeastSquares.FitSparse(
            Cubic.Columns(points), values + 0.01 * new RandomStream(2, "noise").Gaussians(400), forced: 1, gain: 0.05);

        Assert.Equal([[], [0], [0, 0, 2]], Cubic.Terms.Where((_, t) => fitted[t] != 0));
        Assert.InRange(fitted.Where(c => c != 0).ToArray().DistanceTo([1, 3, 0.5]), 0, 0.003);
    }

    private static double Example(double[] x) => 1 + 3 * x[0] + 0.5 * x[0] * x[0] * x[2];

    private static double[][] Points(int count)
    {
        var random = new RandomStream(1, "points");
        return Tabulate(count, _ => random.Gaussians(3));
    }
}
