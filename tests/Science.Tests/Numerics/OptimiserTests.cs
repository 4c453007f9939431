using CsCheck;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Numerics;

public class OptimiserTests
{
    [Fact]
    public void ConstrainedQuadratic_RandomProblems_MatchesTheBestOfAllFacesOfTheBox() => Gen.Int.Sample(
        seed =>
        {
            var random = new RandomStream(seed, "quadratic");
            var (root, rows) = (SmallMatrices.FromRows(Tabulate(6, _ => random.Gaussians(4))), Tabulate(4, _ => random.Gaussians(4)));
            var (curvature, slope) = (root.TransposeThisAndMultiply(root), 5 * random.Gaussians(4));
            var box = Box.Around(random.Gaussians(4), [0.5, 1, 1, 2]);
            double Cost(double[] z) => z.Dot(curvature * z) / 2 - slope.Dot(z);
            bool Allowed(double[] z) => box.Shrink([-1e-7, -1e-7, -1e-7, -1e-7]).Contains(rows.Dots(z));

            // Each row is free, at its low end or at its high end; a face's minimum solves one bordered system.
            double[] OnFace(int face)
            {
                var held = Tabulate(4, j => (Row: j, State: face / (int)Math.Pow(3, j) % 3)).Where(row => row.State > 0).ToArray();
                var system = SmallMatrices.FromRows([
                    .. Tabulate(4, i => (double[])[.. curvature.Row(i), .. held.Select(row => rows[row.Row][i])]),
                    .. held.Select(row => (double[])[.. rows[row.Row], .. new double[held.Length]])]);
                return system.LU().Solve([.. slope, .. held.Select(row => row.State == 1 ? box.Low[row.Row] : box.High[row.Row])])[..4];
            }

            var (found, least) =
                (ConstrainedQuadratic.Minimise(curvature, slope, rows, box), Tabulate(81, OnFace).Where(Allowed).Min(Cost));
            Assert.True(Allowed(found));
            Assert.Equal(least, Cost(found), 1e-6 * (1 + Math.Abs(least)));
        },
        seed: "0000000000A1",
        iter: 200,
        threads: 1);

    [Theory]
    [InlineData(2, 1)]
    [InlineData(0.5, 0.5)]
    public void BoundedLbfgs_RosenbrocksValley_EndsAtItsLowestPointInTheBox(double highestX, double expectedX)
    {
        static ObjectivePoint Rosenbrock(double[] p) => new(
            p,
            Math.Pow(1 - p[0], 2) + 100 * Math.Pow(p[1] - p[0] * p[0], 2),
            [-2 * (1 - p[0]) - 400 * p[0] * (p[1] - p[0] * p[0]), 200 * (p[1] - p[0] * p[0])]);

        var found = BoundedLbfgs.Minimise(Rosenbrock, [-1.2, 1], new Box([-2, -2], [highestX, 2]), tolerance: 1e-14, maxSteps: 1000);

        Assert.InRange(found.Point.DistanceTo([expectedX, expectedX * expectedX]), 0, 1e-5);
    }

    [Fact]
    public void BoundedLbfgs_ObjectiveUndefinedBeyondAWall_StopsAtTheWall()
    {
        var found = BoundedLbfgs.Minimise(
            p => new(p, p[0] < 3 ? -p[0] : double.PositiveInfinity, [-1]), [0], new Box([-9], [9]), 1e-9, 100);

        Assert.InRange(found.Point[0], 2.999, 3);
    }
}
