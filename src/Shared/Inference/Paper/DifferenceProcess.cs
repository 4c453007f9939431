using Wavemend.Inference.Corrections;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Paper;

/// <summary>
/// The paper's Gaussian process for ε = h_app − h_acc at equal parameters: h_GPR = h_app − μ, with μ = ε̄ + kᵀK⁻¹(ε − ε̄).
/// </summary>
/// <remarks>
/// As a correction it gives the mean alone, which is all that fits and held-out checks use. The variance costs a hundred times more,
/// and comes in batches from <see cref="ProcessVariance"/>.
/// </remarks>
/// <param name="Model">Over the region's coordinates ξ.</param>
/// <param name="Mean">ε̄, in the basis.</param>
internal sealed record DifferenceProcess(
    TrainingRegion Region, KernelModel Model, double[] Mean, IReadOnlyList<double[]> Basis) : ICorrection
{
    /// <summary>In ξ. The paper starts from wᵢ = 1, which in a small region is so long that the hyperlikelihood is flat there.</summary>
    private const double LongestStartingLength = 10;

    public IReadOnlyList<double[]> Probes => [];

    /// <exception cref="NotConvergedException">A solve did not converge.</exception>
    public static DifferenceProcess Train(TrainingRegion region, TrainingSet set, KernelFit fit, Workbench bench)
    {
        var differences = set.Coordinates;
        double[] mean = [.. differences.Columns().Select(column => column.Average())];
        var steps = 0;
        var model = fit.Train(
            bench.Device,
            [.. set.Points.Select(region.Coordinates)],
            [.. differences.Select(difference => difference - mean)],
            StartingLengths(region),
            (_, _) => bench.Report(new StageProgress("Fitting the Gaussian process", ++steps)),
            bench.Cancellation);
        return new(region, model, mean, set.Basis);
    }

    public static double[] StartingLengths(TrainingRegion region) =>
        Array.ConvertAll(region.Factors, factor => Math.Min(1 / factor, LongestStartingLength));

    public static DifferenceProcess From(NamedArrays arrays) => new(
        TrainingRegion.From(arrays.Part("region")),
        new KernelModel(
            new(arrays.Rows("scaling"), arrays.Number("nugget")), arrays.Rows("points"), arrays.Rows("weights"), arrays.Number("variance")),
        arrays.Row("mean"),
        arrays.Rows("basis"));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("region", Region.ToArrays()).Add("scaling", Model.Kernel.Scaling).Add("nugget", Model.Kernel.Nugget)
        .Add("points", Model.Points).Add("weights", Model.Weights).Add("variance", Model.Variance).Add("mean", Mean).Add("basis", Basis);

    public (double[] Weights, double Variance) Remainder(double[] point, double[] probed) =>
        (-1 * (Mean + Model.Mean(Region.Coordinates(point))), 0);
}

/// <summary>σ² = σ_f²(1 − kᵀK⁻¹k) of a <see cref="DifferenceProcess"/>, on a device.</summary>
internal sealed class ProcessVariance(IComputeDevice device, DifferenceProcess process) : IDisposable
{
    private readonly KernelPredictor predictor = new(device, process.Model);

    public double[] At(IEnumerable<double[]> points) =>
        [.. predictor.Predict([.. points.Select(process.Region.Coordinates)]).Select(at => process.Model.Variance * at.Unexplained)];

    public void Dispose() => predictor.Dispose();
}
