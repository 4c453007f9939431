using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics.Optimisers;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Geometry;

/// <summary>
/// The free parameters' ranges and priors. A periodic parameter is unrolled: it takes any value while the job runs, and is
/// wrapped only when a model is called or a sample is delivered.
/// </summary>
internal sealed class ParameterSpace
{
    /// <summary>The central 90% of a normal distribution is this many σ wide; for a uniform one it is 3.1.</summary>
    private const double CentralSigmas = 3.29;

    /// <summary>An endless parameter's range counts as its prior widened by three widths each way, which ranks it as tight.</summary>
    private const double EndlessWidening = 7;

    private readonly double?[] periods;
    private readonly Box declared;

    public ParameterSpace(IReadOnlyList<FreeParameter> parameters)
    {
        Parameters = parameters;
        periods = [.. parameters.Select(p => p.Prior is PeriodicPrior ? p.Prior.High - p.Prior.Low : p.Valid.Period)];
        declared = new Box(Each(p => p.Valid.Low), Each(p => p.Valid.High));
        Valid = Unroll(declared, j => declared.High[j] - declared.Low[j] >= periods[j]);
        Prior = Unroll(new Box(Each(p => p.Prior.Low), Each(p => p.Prior.High)), Wraps);
        PriorSigmas = Each(p => (p.Prior.Quantile(0.95) - p.Prior.Quantile(0.05)) / CentralSigmas);
        RangeSigmas = Tabulate(
            Dimension, j => IsEndless(j) ? EndlessWidening * PriorSigmas[j] : (Valid.High[j] - Valid.Low[j]) / Math.Sqrt(12));
    }

    public IReadOnlyList<FreeParameter> Parameters { get; }

    public int Dimension => Parameters.Count;

    /// <summary>Where the models may be called.</summary>
    public Box Valid { get; }

    /// <summary>Where the prior is not zero.</summary>
    public Box Prior { get; }

    /// <summary>About the standard deviation of each prior. No posterior is wider.</summary>
    public double[] PriorSigmas { get; }

    /// <summary>
    /// The standard deviation of a flat distribution over each valid range: the scale on which a parameter is loose or tight.
    /// </summary>
    public double[] RangeSigmas { get; }

    /// <summary>Whether a parameter takes any value, as times and phases do.</summary>
    public bool IsEndless(int j) => !double.IsFinite(Valid.High[j] - Valid.Low[j]);

    /// <summary>The step after which a parameter's waveforms repeat, if the model or the prior declares one.</summary>
    public double? Period(int j) => periods[j];

    /// <summary>One period of each parameter whose prior is periodic, about a peak.</summary>
    public PeriodCell Cell(double[] centre, Frame frame) => new(Tabulate(Dimension, j => Wraps(j) ? periods[j] : null), centre, frame);

    /// <summary>The same for every parameter that has a period, whatever its prior.</summary>
    public PeriodCell Branch(double[] centre, Frame frame) =>
        new(Tabulate(Dimension, j => IsEndless(j) ? periods[j] : null), centre, frame);

    /// <summary>The log of the prior's density at a point of <see cref="Prior"/>.</summary>
    public double LogPrior(double[] point) => Parameters.Select((p, j) => p.Prior.LogDensity(point[j])).Sum();

    /// <summary>Residuals that add the normal priors to a least-squares fit. Other priors are too gentle to matter there.</summary>
    public double[] PriorPulls(double[] point) =>
        [.. Parameters.Select((p, j) => p.Prior is NormalPrior normal ? (point[j] - normal.Mean) / normal.Sigma : 0)];

    /// <summary>The slope of half the squared pulls along each axis of a frame.</summary>
    public double[] PriorSlope(double[] point, Frame frame)
    {
        var pulls = PriorPulls(point);
        return Tabulate(Dimension, k => pulls.Dot(PriorPulls(point + frame.Axis(k)) - pulls));
    }

    /// <summary>The point as a model must receive it: inside the range that the model declares.</summary>
    public double[] ForModel(double[] point) => declared.Clamp(Tabulate(Dimension, j =>
        IsEndless(j) && periods[j] is { } period && (point[j] < declared.Low[j] || point[j] > declared.High[j])
            ? Wrap(point[j], double.IsFinite(declared.Low[j]) ? declared.Low[j] : declared.High[j] - period, period)
            : point[j]));

    /// <summary>The point as a user must receive it: inside the prior.</summary>
    public double[] ForUser(double[] point) =>
        Tabulate(Dimension, j => Wraps(j) ? Wrap(point[j], Parameters[j].Prior.Low, periods[j]!.Value) : point[j]);

    /// <summary>The same waveform's point on the branch of each period that is nearest to a reference.</summary>
    public double[] NearestBranch(double[] point, double[] reference) => Tabulate(Dimension, j =>
        IsEndless(j) && periods[j] is { } period ? point[j] - period * Math.Round((point[j] - reference[j]) / period) : point[j]);

    private static double Wrap(double value, double low, double period) => value - period * Math.Floor((value - low) / period);

    private bool Wraps(int j) => Parameters[j].Prior is PeriodicPrior && IsEndless(j);

    private double[] Each(Func<FreeParameter, double> value) => [.. Parameters.Select(value)];

    private Box Unroll(Box box, Func<int, bool> unrolled) => new(
        Tabulate(Dimension, j => unrolled(j) ? double.NegativeInfinity : box.Low[j]),
        Tabulate(Dimension, j => unrolled(j) ? double.PositiveInfinity : box.High[j]));
}
