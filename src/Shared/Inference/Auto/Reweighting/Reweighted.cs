using Wavemend.Inference.Geometry;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>A point of the accurate model, as a correction foresees it.</summary>
/// <param name="Twin">What the approximate model gave at its twin.</param>
/// <param name="LogGain">The log of the corrected posterior's density there over the approximate one's at the twin.</param>
internal sealed record CorrectedPoint(double[] Point, SeenPoint Twin, double LogLikelihood, double LogGain);

/// <summary>Takes points of the approximate posterior to the corrected one. It makes no call of either model.</summary>
internal sealed class Reweighter
{
    private readonly ParameterSpace parameters;
    private readonly BroadCorrection correction;
    private readonly double[] basisOnResidual;
    private readonly double[][] basisOnView;

    public Reweighter(WaveformSpace space, double[] data, BroadCorrection correction)
    {
        (parameters, this.correction) = (space.Parameters, correction);
        basisOnResidual = correction.Basis.Dots(data - correction.View.Origin);
        basisOnView = [.. correction.Basis.Select(direction => correction.View.Directions.Dots(direction))];
    }

    /// <summary>−½|x − h|² for the corrected waveform h at a point.</summary>
    public double LogLikelihood(double[] point, SeenPoint twin)
    {
        var weights = correction.Remainders.Mean(correction.InputAt(point, twin));
        return weights.Length == 0
            ? -twin.Residual / 2
            : weights.Dot(basisOnResidual - basisOnView.Dots(twin.Coordinates)) - (twin.Residual + weights.NormSquared) / 2;
    }

    public CorrectedPoint[] Correct(IReadOnlyList<SeenPoint> twins) => Threads.Map(twins, twin =>
    {
        var point = parameters.ForUser(correction.Offsets.Untwin(twin.Point));
        var logLikelihood = LogLikelihood(point, twin);
        double PriorGain(int j) => parameters.Parameters[j].Prior is var prior && point[j] >= prior.Low && point[j] <= prior.High
            ? prior.LogDensity(point[j]) - prior.LogDensity(twin.Point[j])
            : double.NegativeInfinity;
        var gain = logLikelihood + twin.Residual / 2 + correction.Offsets.Conventions.Indices.Sum(PriorGain);
        return new CorrectedPoint(point, twin, logLikelihood, gain < double.PositiveInfinity ? gain : double.NegativeInfinity);
    });

    public Reweighted Apply(Pool pool) => new(pool, Correct(pool.Points));
}

/// <summary>A pool, and its points as the corrected posterior has them.</summary>
internal sealed record Reweighted(Pool Pool, IReadOnlyList<CorrectedPoint> Points)
{
    public ImportanceWeights Weights { get; } = new([.. Points.Select((point, i) => Pool.LogWeights[i] + point.LogGain)]);

    /// <summary>Of the corrected model against noise alone.</summary>
    public double LogBayesFactor => Weights.LogSum - Math.Log(Pool.Tried);

    /// <summary>Equally weighted points, in the pool's order.</summary>
    public CorrectedPoint[] Resampled(int count, double offset = 0.5) => Array.ConvertAll(Weights.Resample(count, offset), i => Points[i]);
}
