using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling;

/// <summary>ln L + ½𝒩, from the excess R − 𝒩 of the residual power over that of the best fit, and the model's variance σ².</summary>
internal delegate double ExcessLikelihood(double excessPower, double variance);

/// <summary>The posterior of a corrected model about one peak. A sampler supplies the approximate waveform's inner products.</summary>
internal sealed class Posterior
{
    private readonly ExcessLikelihood likelihood;
    private readonly double[][] basisGram;
    private readonly double[] basisOnData;

    public Posterior(CorrectedModel model, double[] data, Peak peak, ExcessLikelihood likelihood)
    {
        (Model, Data, Peak, this.likelihood) = (model, data, peak, likelihood);
        var basis = model.Correction.Basis;
        NoisePower = data.SquaredDistanceTo(peak.Waveform);
        Cell = Parameters.Cell(peak.Centre, peak.Frame);
        Lenses = [.. model.Correction.Probes, .. basis];
        (basisGram, basisOnData) = (model.Space.Device.InnerProducts(basis, basis), basis.Dots(data));
    }

    public CorrectedModel Model { get; }

    public ParameterSpace Parameters => Model.Space.Parameters;

    /// <summary>Whitened.</summary>
    public double[] Data { get; }

    public Peak Peak { get; }

    /// <summary>
    /// 𝒩: the residual power at the peak. It must be right to about 1, so it is measured and never taken as its expectation.
    /// </summary>
    public double NoisePower { get; }

    public PeriodCell Cell { get; }

    /// <summary>Whether a point belongs to this peak and not to a neighbour. Null if it has none.</summary>
    public Func<double[], bool>? Territory { get; init; }

    /// <summary>The vectors whose dot products with the twin's approximate waveform <see cref="LogDensity"/> needs.</summary>
    public IReadOnlyList<double[]> Lenses { get; }

    /// <summary>
    /// The noise-corrected likelihood, −½(R − 𝒩)/(1 + s) − ln(1 + s) with s = min(σ², cap). A cap of 0 is the ordinary one.
    /// </summary>
    /// <remarks>
    /// Liu, Li and Chua (arXiv:2307.07233), Sec. III E. Without the cap the likelihood levels off far from the training points,
    /// where the volume can outweigh the peak.
    /// </remarks>
    public static ExcessLikelihood NoiseCorrected(double varianceCap) => (excessPower, variance) =>
    {
        var inflation = 1 + Math.Min(variance, varianceCap);
        return -excessPower / (2 * inflation) - Math.Log(inflation);
    };

    /// <summary>Whether a point is this peak's and the prior is not zero there, counting each period once.</summary>
    public bool Supports(double[] point) => Parameters.Prior.Contains(point) && Cell.Contains(point) && Territory?.Invoke(point) != false;

    /// <summary>ln(prior × likelihood) + ½𝒩 at a point of the support, and the weights of the remainder there.</summary>
    /// <param name="twinResidualPower">|x − h|², for the approximate waveform h at the point's twin.</param>
    /// <param name="lensed">The dot product of each of <see cref="Lenses"/> with h.</param>
    public (double Value, double[] Weights) LogDensity(double[] point, double twinResidualPower, double[] lensed)
    {
        var probes = Model.Correction.Probes.Count;
        var (weights, variance) = Model.Correction.Remainder(point, lensed[..probes]);
        var residualPower = twinResidualPower - 2 * weights.Dot(basisOnData - lensed[probes..]) + weights.Dot(basisGram.Dots(weights));
        return (likelihood(residualPower - NoisePower, variance) + Parameters.LogPrior(point), weights);
    }

    /// <summary><see cref="LogDensity"/> at several points, from the approximate waveforms of their twins.</summary>
    public IEnumerable<double> LogDensities(double[][] points, double[][] waveforms) => Model.Space.Device.InnerProducts(waveforms, Lenses)
        .Select((lensed, i) => LogDensity(points[i], waveforms[i].SquaredDistanceTo(Data), lensed).Value);

    /// <summary>ln L at a point, from its <see cref="LogDensity"/>.</summary>
    public double LogLikelihood(double[] point, double logDensity) => logDensity - Parameters.LogPrior(point) - NoisePower / 2;

    /// <summary>The evidence, from the log of the integral of e^<see cref="LogDensity"/>.</summary>
    public Evidence Evidence(double logIntegral, double error) => new(logIntegral - NoisePower / 2, error, -Data.NormSquared / 2);
}
