using System.Numerics;
using MathNet.Numerics.Distributions;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>
/// Where one waveform fits the data as its <see cref="Placing"/> parameters vary, by Laplace's approximation about each best place.
/// It only proposes: a true call weighs whatever it draws.
/// </summary>
internal sealed class Placement
{
    /// <summary>Of the Student t distributions that propose.</summary>
    private const double Degrees = 7;

    /// <summary>In σ: a turn of the phase whose best value lies this far outside the prior is still proposed.</summary>
    private const double Margin = 6;

    private static readonly double LogStudentHeight = StudentT.PDFLn(0, 1, Degrees, 0);

    private readonly List<Place> places = [];
    private readonly ImportanceWeights? weights;
    private readonly Placing placing;
    private readonly double[] point;

    /// <param name="waveform">The approximate model's at the point.</param>
    public Placement(Placing placing, ParameterSpace parameters, WhitenedLayout layout, double[] point, double[] waveform, double[] data)
    {
        (this.placing, this.point) = (placing, point);
        var power = waveform.NormSquared;
        Prior PriorOf(int j) => parameters.Parameters[j].Prior;
        var (low, high) = placing.Time?.Index is { } t ? (PriorOf(t).Low - point[t], PriorOf(t).High - point[t]) : (0, 0);
        foreach (var peak in new Overlaps(layout, waveform, data).Peaks(placing.Time, low, high, power))
        {
            var match = placing.Phase is null ? peak.Overlap.Real : peak.Overlap.Magnitude;
            var (factor, size) = SizeFor(match / power, power, PriorOf);

            // The curvature of ln L in radians of phase. Where nothing matches, each width is about its prior's.
            var stiffness = Math.Max(1, factor * match);
            var time = placing.Time?.Index is { } j
                ? Spread.Of(j, PriorOf(j), point[j] + peak.Step, 1 / Math.Sqrt(stiffness * Math.Max(peak.Sharpness, 0)))
                : null;
            var logRatio = factor * match - factor * factor * power / 2;
            var phases = PhasesFor(peak.Overlap, stiffness, peak.Drift * time?.Width ?? 0, PriorOf);
            places.AddRange(phases.Select(phase => new Place(logRatio, time, phase, size, peak.Drift)));
        }

        weights = places.Exists(place => double.IsFinite(place.LogMass)) ? new([.. places.Select(place => place.LogMass)]) : null;
    }

    /// <summary>The log of the likelihood over that of noise alone, averaged over the priors of the placing parameters.</summary>
    public double LogRatio => weights?.LogSum ?? double.NegativeInfinity;

    /// <summary>The random numbers that <see cref="Draw"/> takes.</summary>
    public static double[] Chances(RandomStream random) =>
        [random.Uniform(), .. ArrayAlgebra.Tabulate(3, _ => random.Gaussian() * Math.Sqrt(Degrees / random.ChiSquare(Degrees)))];

    /// <returns>
    /// The point with its placing parameters drawn, which may lie outside the prior; the log of their density; and the log-likelihood
    /// ratio that is foreseen there.
    /// </returns>
    public (double[] Point, double LogDensity, double Foreseen) Draw(double[] chances)
    {
        var place = places[weights!.Resample(1, chances[0])[0]];
        double[] drawn = [.. point];
        foreach (var (spread, chance) in new[] { place.Time, place.Size, place.Phase }.Zip(chances[1..]))
        {
            if (spread is not null)
            {
                drawn[spread.Index] = CentreOf(place, spread, drawn) + spread.Width * chance;
            }
        }

        IEnumerable<(double Sigmas, double Width)> Offsets(Place at) =>
            at.Spreads.Select(spread => ((drawn[spread.Index] - CentreOf(at, spread, drawn)) / spread.Width, spread.Width));
        double Density(Place at) => Math.Exp(Offsets(at).Sum(offset =>
            LogStudentHeight - Math.Log(offset.Width) - (Degrees + 1) / 2 * Math.Log(1 + offset.Sigmas * offset.Sigmas / Degrees)));
        return (
            drawn,
            Math.Log(places.Zip(weights.Shares, (at, share) => share * Density(at)).Sum()),
            place.LogRatio - Offsets(place).Sum(offset => offset.Sigmas * offset.Sigmas) / 2);
    }

    /// <summary>The best phase moves with the time.</summary>
    private double CentreOf(Place place, Spread spread, double[] drawn) => ReferenceEquals(spread, place.Phase) && place.Time is { } time
        ? spread.Centre + place.Drift * (drawn[time.Index] - time.Centre) / placing.Phase!.Rate
        : spread.Centre;

    private (double Factor, Spread? Size) SizeFor(double bestFactor, double power, Func<int, Prior> priorOf)
    {
        if (placing.Size is not { Index: var j } size)
        {
            return (1, null);
        }

        var value = Math.Clamp(size.ValueFor(point[j], Math.Max(bestFactor, double.Epsilon)), priorOf(j).Low, priorOf(j).High);
        var factor = size.Factor(point[j], value);
        return (factor, Spread.Of(j, priorOf(j), value, 1 / Math.Abs(Math.Sqrt(power) * factor * size.LogSlope(value))));
    }

    /// <summary>One for each whole turn of the waveform within the prior.</summary>
    /// <param name="drift">In radians: how far the best phase moves for one σ of the time.</param>
    private IEnumerable<Spread?> PhasesFor(Complex overlap, double stiffness, double drift, Func<int, Prior> priorOf)
    {
        if (placing.Phase is not var (j, rate, _))
        {
            return [null];
        }

        var (prior, period, width) = (priorOf(j), Math.Tau / Math.Abs(rate), 1 / Math.Abs(rate * Math.Sqrt(stiffness)));
        var overall = double.Hypot(width, drift / rate);
        var (best, reach) = (point[j] + overlap.Phase / rate, Math.Min(Margin * overall, period / 2));
        var first = Math.Ceiling((prior.Low - reach - best) / period);
        var count = (int)(Math.Floor((prior.High + reach - best) / period) - first) + 1;
        return Enumerable.Range(0, Math.Max(count, 0)).Select(turn => Spread.Of(j, prior, best + (first + turn) * period, width, overall));
    }

    /// <summary>One parameter's likelihood about a best value.</summary>
    /// <param name="LogMass">The log of the prior's mass under that likelihood.</param>
    private sealed record Spread(int Index, double Centre, double Width, double LogMass)
    {
        /// <param name="overall">Its width when the other placing parameters vary too, if that is more.</param>
        public static Spread Of(int index, Prior prior, double centre, double width, double overall = 0)
        {
            width = Math.Min(width, (prior.High - prior.Low) / 4);
            overall = Math.Max(width, overall);
            var inside = Normal.CDF(centre, overall, prior.High) - Normal.CDF(centre, overall, prior.Low);

            // A prior may vanish at the best value itself.
            double Density(double sigmas) => Math.Exp(prior.LogDensity(Math.Clamp(centre + sigmas * width, prior.Low, prior.High)));
            return new(
                index, centre, width, Math.Log(inside * Math.Sqrt(Math.Tau) * width * (Density(-1.7) + 4 * Density(0) + Density(1.7)) / 6));
        }
    }

    private sealed record Place(double LogRatio, Spread? Time, Spread? Phase, Spread? Size, double Drift)
    {
        public IEnumerable<Spread> Spreads => new[] { Time, Phase, Size }.OfType<Spread>();

        public double LogMass { get; } = LogRatio + (Time?.LogMass ?? 0) + (Phase?.LogMass ?? 0) + (Size?.LogMass ?? 0);
    }
}
