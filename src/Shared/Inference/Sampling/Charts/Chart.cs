using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>The chart cannot serve here. That is no fault: the walkers take over.</summary>
internal sealed class ChartUnfitException(string reason) : Exception(reason);

/// <summary>
/// Polynomials that stand in for the approximate model near one point, over coordinates u that measure the waveform along its
/// tangents there. In u, a posterior that is a thin banana in the parameters is nearly a unit Gaussian.
/// </summary>
/// <param name="Anchor">φ₀: the parameters at u = 0.</param>
/// <param name="Sketch">The short form in which it holds waveforms. It is exact along h₀, the waveform at φ₀, which comes first.</param>
/// <param name="Offsets">The polynomials z(u), with φ(u) = φ₀ + Bz(u).</param>
/// <param name="Departures">The polynomials c(u), with h_app(φ(u)) − h₀ ≈ Σᵢ cᵢ(u)·basisᵢ in the sketch.</param>
/// <param name="Basis">Orthonormal.</param>
internal sealed record Chart(
    double[] Anchor,
    Sketch Sketch,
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

    /// <summary>h₀.</summary>
    public double[] Origin => Sketch.Exact[0];

    public Monomials Terms { get; } = TermsOf(Degree, Anchor.Length);

    /// <summary>All terms up to a degree. From the cubic on, two more powers of u₁, since the loosest axis bends most.</summary>
    public static Monomials TermsOf(int degree, int dimension) => new(Monomials.UpTo(degree, dimension).Concat(
        from power in degree > 2 ? [degree, degree + 1] : Array.Empty<int>()
        from other in Enumerable.Range(0, dimension)
        select (int[])[.. new int[power], other]));

    public static Chart From(NamedArrays arrays, IComputeDevice device) => new(
        arrays.Row("anchor"),
        new Sketch(arrays.Rows("exact"), device),
        Frame.FromRows(arrays.Rows("frame")),
        (int)arrays.Number("degree"),
        arrays.Rows("offsets"),
        arrays.Rows("departures"),
        arrays.Rows("basis"));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("anchor", Anchor).Add("exact", Sketch.Exact).Add("frame", Frame.Rows).Add("degree", Degree)
        .Add("offsets", Offsets).Add("departures", Departures).Add("basis", Basis);

    /// <summary>φ(u), from the values of the terms at u.</summary>
    public double[] Parameters(double[] terms) => Anchor + Frame.Axes * Offsets.Dots(terms);

    /// <summary>The rms distance between the stand-in at each u and a true call at the parameters given with it.</summary>
    public double Error(WaveformSpace space, IReadOnlyList<(double[] U, double[] Parameters)> probes) => Error(
        [.. probes.Select(probe => probe.U)],
        Call(space, [.. probes.Select(probe => probe.Parameters)], (_, waveforms) => Sketch.Of(waveforms)),
        space.Device);

    /// <summary>The same from the sketches of the true waveforms, which it overwrites.</summary>
    public double Error(double[][] points, double[][] sketches, IComputeDevice device)
    {
        device.AddCombinations(sketches, [.. points.Select(u => -1 * Departures.Dots(Terms.At(u)))], Basis);
        return Math.Sqrt(sketches.Average(Sketch.Of([Origin])[0].SquaredDistanceTo));
    }

    /// <summary>As <see cref="Surface.Reduce"/> for the approximate model, which must have a waveform at every point.</summary>
    public static T[] Call<T>(WaveformSpace space, double[][] points, Func<int[], double[][], IEnumerable<T>> reduce)
        where T : class => Array.ConvertAll(
        space.Approximate.Reduce([.. points.Select(point => space.Parameters.Valid.Contains(point) ? point : null)], reduce),
        result => result ?? throw new ChartUnfitException("it reaches parameters at which the model has no waveform"));
}
