using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Corrections;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>A point of a chart, with the parameters θ whose twin it is.</summary>
/// <param name="LogDensity">Of the posterior, per unit volume of θ.</param>
/// <param name="LogVolume">ln|det ∂θ/∂u|.</param>
/// <param name="Solved">False if θ could not be found.</param>
internal sealed record ChartPoint(double[] U, double[] Parameters, double LogDensity, double LogVolume, bool Solved = true);

/// <summary>A posterior over a chart's u. The waveform is a sum of fixed vectors, so stored inner products give the likelihood.</summary>
internal sealed class ChartPosterior
{
    private const int MaxNewtonSteps = 20;

    /// <summary>In σ along the chart's axes.</summary>
    private const double NewtonTolerance = 1e-3;

    private readonly double[] lensedOrigin;
    private readonly double[][] lensedBasis;
    private readonly double[] basisOnResidual;
    private readonly double originResidualPower;
    private readonly double[][] offsetSlopes;
    private readonly double logFrameVolume;
    private readonly double centreStretch;
    private readonly double[] centreTwin;
    private readonly Matrix<double> untwist;

    public ChartPosterior(Chart chart, Posterior posterior)
    {
        (Chart, Posterior) = (chart, posterior);
        var ends = chart.Sketch.Of([posterior.Data, chart.Origin]);
        (basisOnResidual, originResidualPower) = (chart.Basis.Dots(ends[0] - ends[1]), posterior.Data.SquaredDistanceTo(chart.Origin));
        lensedOrigin = posterior.Lenses.Dots(chart.Origin);
        lensedBasis = posterior.Model.Space.Device.InnerProducts(chart.Sketch.Of(posterior.Lenses), chart.Basis);
        offsetSlopes =
            [.. Enumerable.Range(0, Dimension).SelectMany(j => chart.Offsets.Select(offset => chart.Terms.Differentiate(offset, j)))];
        centreStretch = Stretch(chart.Terms.At(new double[Dimension]));
        logFrameVolume = chart.Frame.LogVolume;
        centreTwin = Correction.Twin(posterior.Peak.Centre);
        untwist = Correction.TwinSlope(posterior.Peak.Centre).Inverse();
    }

    public Chart Chart { get; }

    public Posterior Posterior { get; }

    public int Dimension => Chart.Anchor.Length;

    private ICorrection Correction => Posterior.Model.Correction;

    public ChartPoint At(double[] u)
    {
        var terms = Chart.Terms.At(u);
        var point = Untwin(Chart.Parameters(terms));
        if (point is null || !Posterior.Supports(point))
        {
            return new ChartPoint(u, [], double.NegativeInfinity, 0, Solved: point is not null);
        }

        var c = Chart.Departures.Dots(terms);
        var residualPower = originResidualPower - 2 * c.Dot(basisOnResidual) + c.NormSquared;
        var logDensity = Posterior.LogDensity(point, residualPower, lensedOrigin + lensedBasis.Dots(c)).Value;
        var stretch = Stretch(terms);

        // Beyond an edge of the valid range a chart has no calls, and its polynomials may fold back into the prior.
        return stretch * centreStretch <= 0 ? new ChartPoint(u, [], double.NegativeInfinity, 0) : new ChartPoint(
            u, point, logDensity, logFrameVolume + Math.Log(Math.Abs(stretch / Correction.TwinSlope(point).Determinant())));
    }

    /// <summary>det ∂z/∂u.</summary>
    private double Stretch(double[] terms) => Matrix<double>.Build.Dense(Dimension, Dimension, offsetSlopes.Dots(terms)).Determinant();

    /// <summary>Solves θ + m(θ) = φ by Newton steps with the slope at the peak.</summary>
    private double[]? Untwin(double[] twin)
    {
        var (point, gap) = (Posterior.Peak.Centre, twin - centreTwin);
        for (var step = 0; step < MaxNewtonSteps; step++)
        {
            point += untwist * gap;
            gap = twin - Correction.Twin(point);
            if ((Chart.Frame.Inverse * gap).Norm < NewtonTolerance)
            {
                return point;
            }
        }

        return null;
    }
}
