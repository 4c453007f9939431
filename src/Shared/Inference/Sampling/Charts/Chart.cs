using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>The chart cannot serve here. That is no fault: the walkers take over.</summary>
internal sealed class ChartUnfitException(string reason) : Exception(reason);

/// <summary>
/// Polynomials that stand in for the approximate model near one point, over coordinates u that measure the waveform along its
/// tangents there. In u, a posterior that is a thin banana in the parameters is nearly a unit Gaussian.
/// </summary>
/// <param name="Anchor">φ₀: the parameters at u = 0.</param>
/// <param name="Origin">h₀: the waveform there.</param>
/// <param name="Offsets">The polynomials z(u), with φ(u) = φ₀ + Bz(u).</param>
/// <param name="Departures">The polynomials c(u), with h_app(φ(u)) ≈ h₀ + Σᵢ cᵢ(u)·basisᵢ.</param>
/// <param name="Basis">Orthonormal.</param>
internal sealed record Chart(
    double[] Anchor,
    double[] Origin,
    Frame Frame,
    int Degree,
    IReadOnlyList<double[]> Offsets,
    IReadOnlyList<double[]> Departures,
    IReadOnlyList<double[]> Basis)
{
    /// <summary>The largest rms error at which the chart may stand in for the model. At 0.1 a posterior can be off by JS 0.003.</summary>
    public const double UsableError = 0.05;

    /// <summary>The largest rms error at which the chart can still propose points for true calls to weigh.</summary>
    public const double GuidingError = 1;

    /// <summary>How many true calls measure that error.</summary>
    public const int ProbeCount = 24;

    public Monomials Terms { get; } = TermsOf(Degree, Anchor.Length);

    /// <summary>All terms up to a degree. From the cubic on, two more powers of u₁, since the loosest axis bends most.</summary>
    public static Monomials TermsOf(int degree, int dimension) => new(Monomials.UpTo(degree, dimension).Concat(
        from power in degree > 2 ? [degree, degree + 1] : Array.Empty<int>()
        from other in Enumerable.Range(0, dimension)
        select (int[])[.. new int[power], other]));

    public static Chart From(NamedArrays arrays) => new(
        arrays.Row("anchor"),
        arrays.Row("origin"),
        Frame.FromRows(arrays.Rows("frame")),
        (int)arrays.Number("degree"),
        arrays.Rows("offsets"),
        arrays.Rows("departures"),
        arrays.Rows("basis"));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("anchor", Anchor).Add("origin", Origin).Add("frame", Frame.Rows).Add("degree", Degree)
        .Add("offsets", Offsets).Add("departures", Departures).Add("basis", Basis);

    /// <summary>φ(u), from the values of the terms at u.</summary>
    public double[] Parameters(double[] terms) => Anchor + Frame.Axes * Offsets.Dots(terms);

    /// <summary>The rms distance between the stand-in at each u and a true call at the parameters given with it.</summary>
    public double Error(WaveformSpace space, IReadOnlyList<(double[] U, double[] Parameters)> probes) =>
        Math.Sqrt(Misses(space, probes).Average(miss => miss.NormSquared));

    /// <summary>Each true waveform less its stand-in, a few at a time.</summary>
    public IEnumerable<double[]> Misses(WaveformSpace space, IReadOnlyList<(double[] U, double[] Parameters)> probes) =>
        probes.Chunk(ChartBuilder.BatchSize).SelectMany(batch =>
        {
            var misses = Threads.Map(batch, probe => Departure(space, probe.Parameters, Origin));
            space.Device.AddCombinations(misses, [.. batch.Select(probe => -1 * Departures.Dots(Terms.At(probe.U)))], Basis);
            return misses;
        });

    /// <summary>h_app − h₀, from a true call.</summary>
    /// <param name="into">A vector to fill, in place of a new one.</param>
    public static double[] Departure(WaveformSpace space, double[] parameters, double[] origin, double[]? into = null)
    {
        var waveform = (space.Parameters.Valid.Contains(parameters) ? space.Approximate.TryAt(parameters, into) : null)
            ?? throw new ChartUnfitException("it reaches parameters at which the model has no waveform");
        waveform.AddScaled(-1, origin);
        return waveform;
    }
}
