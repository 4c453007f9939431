using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>
/// Fits a <see cref="Chart"/> outward in stages: each stage's polynomials place the next stage's calls inside the valley.
/// </summary>
internal sealed class ChartBuilder
{
    /// <summary>Sketches join the basis this many at a time, which keeps the products efficient.</summary>
    private const int BatchSize = 24;

    /// <summary>
    /// Only a noisy model needs more directions than this. The limit bounds the memory, and the chart's error shows what it costs.
    /// </summary>
    private const int MaxRank = 120;

    private const double CallsPerTerm = 1.5;

    /// <summary>Below this error a further stage is not worth its calls.</summary>
    private const double GoodError = 0.02;

    /// <summary>What compression may lose of each waveform: half of <see cref="GoodError"/>. Most lose far less.</summary>
    private const double CompressionError = 0.01;

    /// <summary>Enough for a peak in a corner of three edges.</summary>
    private const int MostTriesPerAim = 12;

    /// <summary>A fit with more terms costs more than the walkers would.</summary>
    private const int MaxTerms = 1500;

    /// <summary>A point further out than this in u has missed its mark, and would dominate the fit.</summary>
    private const double MaxRadius = 8;

    /// <summary>A point whose waveform departs by more than this multiple of |u|² has left the tangent plane.</summary>
    private const double MaxDepartureRatio = 1.1;

    /// <summary>It may also depart by this much power anywhere: a model jumps a little when a plunge crosses a sample.</summary>
    private const double Roughness = 0.25;

    /// <summary>A stage that loses more than this share of its points has left the valley.</summary>
    private const double MaxLostShare = 0.25;

    /// <summary>
    /// The standard deviation of each stage's points in u, and its degree. The last two are 30% wider than the posterior.
    /// </summary>
    private static readonly (double Spread, int Degree)[] Stages = [(0.1, 2), (0.5, 2), (1.3, 3), (1.3, 4)];

    private readonly WaveformSpace space;
    private readonly RandomStream random;
    private readonly double[] anchor;
    private readonly FisherFrame local;
    private readonly Sketch sketch;

    /// <summary>The sketches of h₀ and of the tangents.</summary>
    private readonly double[] origin;
    private readonly double[][] tangents;
    private readonly Matrix<double> priorStiffness;
    private readonly Matrix<double> whitener;
    private readonly LowRankBasis basis;
    private readonly List<(double[] U, double[] Z, double[] Coordinates)> calls;

    private ChartBuilder(WaveformSpace space, double[] data, double[] anchor, Frame nearby, RandomStream random)
    {
        (this.space, this.anchor, this.random) = (space, anchor, random);
        local = FisherFrame.Find(space.Approximate, anchor, nearby);

        // Noise is far too long a vector for a product with it to be estimated. What the sketch leaves open is the model's bending.
        sketch = new([space.Approximate.At(anchor), data, .. local.Tangents], space.Device);
        (origin, tangents) = (sketch.Of([sketch.Exact[0]])[0], sketch.Of(local.Tangents));

        // The prior of a phase that the other parameters fix does not narrow the posterior, which winds on past it.
        priorStiffness = local.Frame.Stiffness(space.Parameters.Cell(anchor, local.Frame).Phases
            .Where(phase => phase.IsNarrow)
            .Aggregate(space.Parameters.PriorSigmas, (sigmas, phase) => sigmas.With(phase.Index, double.PositiveInfinity)));
        whitener = (space.Approximate.Fisher(local.Tangents) + priorStiffness).Cholesky().Factor.Inverse();
        basis = new LowRankBasis(space.Device, CompressionError, MaxRank);
        calls = [(new double[anchor.Length], new double[anchor.Length], [])];
    }

    /// <exception cref="ChartUnfitException">No chart of this kind is accurate here.</exception>
    public static Chart Build(WaveformSpace space, double[] data, double[] anchor, Frame nearby, RandomStream random) =>
        new ChartBuilder(space, data, anchor, nearby, random).Build();

    private Chart Build()
    {
        Chart? chart = null;
        var error = double.PositiveInfinity;
        foreach (var (spread, degree) in Stages)
        {
            var terms = Chart.TermsOf(degree, anchor.Length);
            if (terms.Terms.Length > MaxTerms)
            {
                break;
            }

            Call([.. Aims((int)(CallsPerTerm * terms.Terms.Length), spread, chart).Select(u => Offset(chart, u))]);
            var fitted = chart = Fit(terms, degree);
            if (degree > 2)
            {
                error = fitted.Error(space, [.. Aims(Chart.ProbeCount, 1, fitted).Select(u => (u, fitted.Parameters(fitted.Terms.At(u))))]);
                if (error is not (> GoodError and < Chart.GuidingError))
                {
                    break;
                }
            }
        }

        return error < Chart.GuidingError ? chart! : throw new ChartUnfitException($"its waveforms are off by {error:G2}");
    }

    private static double[] Offset(Chart? chart, double[] u) => chart?.Offsets.Dots(chart.Terms.At(u)) ?? u;

    /// <summary>Random u, less those that a chart places beyond the valid range. The posterior has no mass there either.</summary>
    private double[][] Aims(int count, double spread, Chart? chart)
    {
        double[][] aims = [.. Enumerable.Range(0, MostTriesPerAim * count)
            .Select(_ => spread * random.Gaussians(anchor.Length))
            .Where(u => space.Parameters.Valid.Contains(anchor + local.Frame.Axes * Offset(chart, u)))
            .Take(count)];
        return aims.Length == count ? aims : throw new ChartUnfitException("nearly all of it would leave the model's valid range");
    }

    /// <summary>Calls the model at each z, and keeps those that land on the chart with the u that they really have.</summary>
    private void Call(double[][] offsets)
    {
        var (done, lost) = (0, 0);
        foreach (var batch in offsets.Chunk(BatchSize))
        {
            space.Bench.Report(new StageProgress("Charting the approximate model", done += batch.Length, offsets.Length));
            var departures =
                Chart.Call(space, [.. batch.Select(z => anchor + local.Frame.Axes * z)], (_, waveforms) => sketch.Of(waveforms));
            Array.ForEach(departures, departure => departure.AddScaled(-1, origin));

            // The prior's width enters as if it were data, so that u still measures a direction that the waveform ignores.
            var kept = space.Device.InnerProducts(departures, tangents)
                .Select((along, i) => (U: whitener * (along + priorStiffness * batch[i]), Z: batch[i], Departure: departures[i]))
                .Where(call => call.U.Norm < MaxRadius && call.Departure.NormSquared < MaxDepartureRatio * call.U.NormSquared + Roughness)
                .ToArray();
            calls.AddRange(kept.Zip(
                basis.Absorb([.. kept.Select(call => call.Departure)]), (call, coordinates) => (call.U, call.Z, coordinates)));
            lost += batch.Length - kept.Length;
            if (lost > MaxLostShare * offsets.Length)
            {
                throw new ChartUnfitException("the model bends too much across the posterior");
            }
        }
    }

    private Chart Fit(Monomials terms, int degree)
    {
        double[][] values = [.. calls.Select(call => (double[])[.. call.Z, .. basis.Pad(call.Coordinates)])];
        var fits = LeastSquares.Fit(terms.Columns([.. calls.Select(call => call.U)]), values.Columns(), space.Device);
        return new Chart(anchor, sketch, local.Frame, degree, fits[..anchor.Length], fits[anchor.Length..], [.. basis.Directions]);
    }
}
