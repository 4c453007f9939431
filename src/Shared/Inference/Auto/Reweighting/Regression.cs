using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>
/// A Gaussian process about the outputs' mean, with one length for each input and a fitted nugget, for up to thousands of calls.
/// </summary>
internal sealed record Regression(double[] Level, KernelModel Model)
{
    /// <summary>In standard deviations of an input.</summary>
    private const double StartingLength = 3;

    /// <summary>Fewer points fix no lengths, and give their mean alone.</summary>
    private const int LeastPoints = 10;

    public static Regression Train(Workbench bench, IReadOnlyList<double[]> inputs, IReadOnlyList<double[]> outputs)
    {
        var level = outputs.Combination([.. outputs.Select(_ => 1.0 / outputs.Count)]);
        double[][] departures = [.. outputs.Select(output => inputs.Count < LeastPoints ? new double[level.Length] : output - level)];
        var lengths = Array.ConvertAll(inputs[0], _ => StartingLength);
        var fit = new KernelFit(KernelMetric.Diagonal, LinearSolver.Cholesky, Nugget: null);
        return new(level, fit.Train(bench.Device, inputs, departures, lengths, (_, _) => { }, bench.Cancellation));
    }

    public static Regression From(NamedArrays arrays) => new(
        arrays.Row("level"),
        new(
            new(arrays.Rows("scaling"), arrays.Number("nugget")),
            arrays.Rows("inputs").Columns(),
            arrays.Rows("weights"),
            arrays.Number("variance")));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("level", Level).Add("scaling", Model.Kernel.Scaling).Add("nugget", Model.Kernel.Nugget)
        .Add("inputs", Model.Points.Columns()).Add("weights", Model.Weights).Add("variance", Model.Variance);

    public double[] Mean(double[] input) => Model.Variance == 0 ? Level : Level + Model.Mean(input);

    /// <summary>The process's standard deviation at each input, as a share of that far from all its points.</summary>
    public double[] Doubts(Workbench bench, IReadOnlyList<double[]> inputs)
    {
        if (Model.Variance == 0)
        {
            return [.. inputs.Select(_ => 1.0)];
        }

        using var predictor = new KernelPredictor(bench.Device, Model);
        return Array.ConvertAll(predictor.Predict(inputs), prediction => Math.Sqrt(prediction.Unexplained + Model.Kernel.Nugget));
    }
}
