using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Auto;
using Wavemend.Inference.Corrections;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Inference;

public class KrigingTests
{
    private static readonly double[][] Inputs = Points(15);
    private static readonly double[][] Outputs = [.. Inputs.Select(Smooth)];

    [Fact]
    public void Predictions_EqualThoseOfTheTextbookProcessWithAHugeConstantInItsKernel()
    {
        static double Kernel(double[] a, double[] b) => 1e6 + Math.Exp(-((a - b) / [1.0, 2.0]).NormSquared / 2);
        double[] x = [0.3, -0.8], k = [.. Inputs.Select(input => Kernel(input, x))];
        var weights = Matrix<double>.Build.Dense(15, 15, (i, j) => Kernel(Inputs[i], Inputs[j]) + (i == j ? 0.01 : 0)).LU().Solve(k);

        var process = new Kriging(Inputs, Outputs, new KrigingKernel([1, 2], Nugget: 0.01, Scale: 3));

        Assert.InRange(process.Mean(x).DistanceTo(Outputs.Combination(weights)), 0, 1e-5);
        Assert.Equal(3 * (Kernel(x, x) - k.Dot(weights)), process.SquaredError(x), 1e-5);
        Assert.InRange(process.Slope(x)[1].DistanceTo(5e4 * (process.Mean([0.3, -0.79999]) - process.Mean([0.3, -0.80001]))), 0, 1e-7);
    }

    [Fact]
    public void Loss_Gradient_EqualsFiniteDifferences()
    {
        var training = new KrigingTraining(Inputs, Outputs, groups: [0, 1]);
        double[] logs = [0.8, 1.3, -7];
        double Value(int j, double step) => training.Loss(logs.With(j, logs[j] + step)).Loss.Value;

        Assert.InRange(training.Loss(logs).Loss.Gradient.DistanceTo(Tabulate(3, j => (Value(j, 1e-5) - Value(j, -1e-5)) / 2e-5)), 0, 1e-5);
    }

    [Fact]
    public void Train_SmoothFunction_PredictsNewPointsAndFindsItsFasterInput()
    {
        var process = KrigingTraining.Train(Inputs, Outputs, groups: [0, 1], starts: [[30, 30], [8, 8]]);

        Assert.InRange(process.Mean([0.3, -0.8]).DistanceTo(Smooth([0.3, -0.8])), 0, 1e-3);
        Assert.InRange(process.Kernel.Lengths[1] / process.Kernel.Lengths[0], 2, double.PositiveInfinity);
    }

    [Fact]
    public void LeastKnown_TwoFarPointsSideBySide_TakesOneOfThemAndThenTheOtherEnd()
    {
        var process = new Kriging([[0]], [[0]], new KrigingKernel([30], 1e-13, 1));

        Assert.Equal([2, 3], process.LeastKnown([[0.1], [2.9], [3], [-2]], 2, Enumerable.Range(0, 4).Except));
    }

    [Fact]
    public void TailCover_PrefersMembersInSeveralTailsUntilEveryTailHasACall()
    {
        double[][] members = [[0, 0], [9, 9], [-9, 0.1], [0.1, -9], [1, 1]];
        var cover = new TailCover(members, visited: []);

        Assert.Equal([1], cover.Eligible([]));
        Assert.Equal([2, 3], cover.Eligible([1]));
        Assert.Equal([0, 4], cover.Eligible([1, 2, 3]));
        Assert.Equal(4, cover.Needed([1, 2, 0, 3, 4]));
    }

    private static double[] Smooth(double[] x) => [Math.Sin(x[0] / 2) + x[1] / 10, 5 + x[0] * x[0] / 4];

    private static double[][] Points(int count)
    {
        var random = new RandomStream(3, "inputs");
        return Tabulate(count, _ => random.Gaussians(2));
    }
}
