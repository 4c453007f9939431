using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Science.Tests.Devices;

/// <summary>What every device must compute, checked against Math.NET's dense algebra and the formulas as written.</summary>
public abstract class DeviceContract
{
    private readonly RandomStream random = new(1, "device contract");

    private protected abstract IComputeDevice Device { get; }

    public static TheoryData<int, int, int> Shapes => new()
    {
        { 1, 1, 1 }, { 1, 9, 4099 }, { 7, 2, 20_001 }, { 5, 130, 33 }, { 17, 19, 17_003 }, { 131, 250, 261 }, { 1001, 17, 3 },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void InnerProducts_MatchTheDenseProduct(int lefts, int rights, int length)
    {
        var (left, right) = (Draw(lefts, length), Draw(rights, length));

        var gram = Dense(Device.InnerProducts(left, left));

        AssertClose(Dense(left).TransposeAndMultiply(Dense(right)), Dense(Device.InnerProducts(left, right)), 1e-13);
        AssertClose(Dense(left).TransposeAndMultiply(Dense(left)), gram, 1e-13);
        Assert.True(gram.IsSymmetric());
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AddCombinations_MatchTheDenseProduct(int targetCount, int rowCount, int length)
    {
        var (targets, weights, rows) = (Draw(targetCount, length), Draw(targetCount, rowCount), Draw(rowCount, length));
        var expected = Dense(targets) + Dense(weights) * Dense(rows);

        Device.AddCombinations(targets, weights, rows);

        AssertClose(expected, Dense(targets), 1e-13);
    }

    [Fact]
    public void Products_WithNoRows_AreEmpty()
    {
        double[][] targets = [[1, 2]];

        Device.AddCombinations(targets, [[]], []);

        Assert.Equal([[1, 2]], targets);
        Assert.Equal([[]], Device.InnerProducts(targets, []));
        Assert.Empty(Device.InnerProducts([], targets));
    }

    [Fact]
    public void Products_RowsOfUnequalLength_AreRefused()
    {
        Assert.ThrowsAny<ArgumentException>(() => Device.InnerProducts(Draw(20, 5), Draw(20, 6)));
        Assert.ThrowsAny<ArgumentException>(() => Device.AddCombinations(Draw(20, 6), Draw(20, 20), Draw(20, 5)));
    }

    [Fact]
    public void InnerProducts_FromSeveralThreads_GiveTheSameBits()
    {
        var (left, right) = (Draw(20, 17_000), Draw(24, 17_000));
        var alone = Device.InnerProducts(left, right);

        Assert.All(Threads.Map([1, 2, 3, 4], _ => Device.InnerProducts(left, right)), together => Assert.Equal(alone, together));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    [InlineData(503)]
    public void Hyperlikelihood_MatchesTheFormulas(int count)
    {
        var (points, outputs, kernel) = (Draw(count, 3), Draw(count, 18), new SquaredExponential(Draw(3, 3), 0.01));
        var (covariance, gram) = (Covariance(kernel, points, points), Dense(outputs).TransposeAndMultiply(Dense(outputs)));
        var factor = (covariance + kernel.Nugget * CreateMatrix.DenseIdentity<double>(count)).Cholesky();
        var solved = factor.Solve(Dense(outputs));
        var inverse = factor.Solve(CreateMatrix.DenseIdentity<double>(count));
        var trace = inverse.PointwiseMultiply(gram).Enumerate().Sum();
        var weights = count / trace * solved.TransposeAndMultiply(solved) - inverse;
        var scaled = Dense(points).TransposeAndMultiply(Dense(kernel.Scaling));
        var slopes = CreateMatrix.Dense(3, 3, (a, b) => weights.EnumerateIndexed().Sum(entry =>
        {
            var (i, j, weight) = entry;
            return -weight * covariance[i, j] * (scaled[i, a] - scaled[j, a]) * (points[i][b] - points[j][b]);
        }));

        using var hyperlikelihood = new Hyperlikelihood(Device, points, outputs, LinearSolver.Cholesky);
        var step = hyperlikelihood.At(kernel, TestContext.Current.CancellationToken);

        Assert.Equal(-count * Math.Log(trace) - factor.DeterminantLn, step.LogValue, 1e-8);
        Assert.Equal(weights.Trace(), step.NuggetSlope, 1e-6);
        AssertClose(slopes, Dense(step.ScalingSlopes), 1e-9);
    }

    [Fact]
    public void Hyperlikelihood_ByConjugateGradients_AgreesWithCholeskyToEightDigits()
    {
        var (points, outputs, kernel) = (Draw(90, 3), Draw(90, 17), SquaredExponential.WithLengths([1, 2, 3], 0.01));
        using var direct = new Hyperlikelihood(Device, points, outputs, LinearSolver.Cholesky);
        using var iterative = new Hyperlikelihood(Device, points, outputs, LinearSolver.ConjugateGradients);

        var expected = direct.At(kernel, TestContext.Current.CancellationToken);
        var found = iterative.At(kernel, TestContext.Current.CancellationToken);

        Assert.Equal(1, found.LogValue / expected.LogValue, 1e-8);
        Assert.Equal(1, found.NuggetSlope / expected.NuggetSlope, 1e-8);
        AssertClose(Dense(expected.ScalingSlopes), Dense(found.ScalingSlopes), 1e-8);
    }

    [Fact]
    public void Hyperlikelihood_IndefiniteMatrix_HasNoValue()
    {
        using var hyperlikelihood = new Hyperlikelihood(Device, Draw(70, 2), Draw(70, 2), LinearSolver.Cholesky);

        Assert.Null(hyperlikelihood.At(SquaredExponential.WithLengths([3, 3], -0.01), TestContext.Current.CancellationToken));
    }

    [Fact]
    public void Predict_MoreThanOneBatchInManyDimensions_MatchesTheFormulas()
    {
        var (points, outputs, queries) = (Draw(130, 17), Draw(130, 5), Draw(530, 17));
        queries[0] = [.. queries[0].Select(x => 1e6 * x)];
        var kernel = SquaredExponential.WithLengths([.. Enumerable.Range(2, 17).Select(length => (double)length)], 1e-4);
        var across = Covariance(kernel, points, queries);
        var weights =
            (Covariance(kernel, points, points) + kernel.Nugget * CreateMatrix.DenseIdentity<double>(130)).Cholesky().Solve(across);

        using var hyperlikelihood = new Hyperlikelihood(Device, points, outputs, LinearSolver.Cholesky);
        var model = hyperlikelihood.Model(kernel, TestContext.Current.CancellationToken);
        using var predictor = new KernelPredictor(Device, model);
        var predicted = predictor.Predict(queries);

        AssertClose(weights.TransposeThisAndMultiply(Dense(outputs)), Dense(predicted.Select(at => at.Mean)), 1e-10);
        AssertClose(weights.TransposeThisAndMultiply(Dense(outputs)), Dense(queries.Select(model.Mean)), 1e-10);
        Assert.Equal(
            1 - weights.PointwiseMultiply(across).ColumnSums(), predicted.Select(at => at.Unexplained), (x, y) => Math.Abs(x - y) < 1e-12);
    }

    private static Matrix<double> Dense(IEnumerable<double[]> rows) => CreateMatrix.DenseOfRowArrays(rows);

    private static Matrix<double> Covariance(SquaredExponential kernel, double[][] left, double[][] right)
    {
        double[][] Scaled(double[][] points) => Dense(points).TransposeAndMultiply(Dense(kernel.Scaling)).ToRowArrays();
        var (x, y) = (Scaled(left), Scaled(right));
        return CreateMatrix.Dense(x.Length, y.Length, (i, j) => Math.Exp(-0.5 * MathNet.Numerics.Distance.SSD(x[i], y[j])));
    }

    private static void AssertClose(Matrix<double> expected, Matrix<double> found, double tolerance) =>
        Assert.InRange((expected - found).FrobeniusNorm(), 0, tolerance * Math.Max(1, expected.FrobeniusNorm()));

    private double[][] Draw(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => random.Gaussians(columns))];
}
