using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>A point in the peak's frame, with the posterior's log-density there.</summary>
/// <param name="Slopes">U = J(h − x): how far the waveform is from the data along each of the peak's tangents.</param>
internal sealed record Walker(double[] Z, double LogDensity, double[] Slopes);

/// <summary>A posterior in the coordinates z of its peak's frame, from true calls of the approximate model.</summary>
internal sealed class WalkerTarget
{
    private readonly IReadOnlyList<double[]> lenses;
    private readonly double[][] tangentsOnBasis;
    private readonly double[] tangentsOnData;
    private readonly Matrix<double> priorStiffness;
    private int calls;
    private int failures;

    public WalkerTarget(Posterior posterior)
    {
        Posterior = posterior;
        lenses = [.. posterior.Lenses, .. posterior.Peak.Tangents];
        tangentsOnBasis = posterior.Model.Space.Device.InnerProducts(posterior.Peak.Tangents, posterior.Model.Correction.Basis);
        tangentsOnData = posterior.Peak.Tangents.Dots(posterior.Data);
        priorStiffness = posterior.Peak.Frame.Stiffness(posterior.Parameters.PriorSigmas);
    }

    public Posterior Posterior { get; }

    public int Dimension => Posterior.Parameters.Dimension;

    /// <summary>The share of the calls so far at which the model had no waveform. Such points count as impossible.</summary>
    public double FailedShare => failures / Math.Max(calls, 1.0);

    public double[] Parameters(double[] z) => Posterior.Peak.Centre + Posterior.Peak.Frame.Axes * z;

    public double[] Coordinates(double[] parameters) => Posterior.Peak.Frame.Inverse * (parameters - Posterior.Peak.Centre);

    public Walker[] Score(IReadOnlyList<double[]> points)
    {
        var twins = Threads.Map(points, z => TwinOf(Parameters(z)));
        var scored = Posterior.Model.Space.Approximate.Reduce(
            twins,
            (places, waveforms) => Posterior.Model.Space.Device.InnerProducts(waveforms, lenses)
                .Select((lensed, i) => Score(points[places[i]], waveforms[i].SquaredDistanceTo(Posterior.Data), lensed)));
        calls += twins.Count(twin => twin is not null);
        failures += twins.Where((twin, i) => twin is not null && scored[i] is null).Count();
        return [.. scored.Zip(points, (walker, z) => walker ?? new(z, double.NegativeInfinity, []))];
    }

    private Walker Score(double[] z, double twinResidualPower, double[] lensed)
    {
        var (logDensity, weights) = Posterior.LogDensity(Parameters(z), twinResidualPower, lensed[..^Dimension]);
        return new(z, logDensity, lensed[^Dimension..] + tangentsOnBasis.Dots(weights) - tangentsOnData + priorStiffness * z);
    }

    private double[]? TwinOf(double[] point) =>
        Posterior.Supports(point) && Posterior.Model.Correction.Twin(point) is var twin && Posterior.Parameters.Valid.Contains(twin)
            ? twin
            : null;
}
