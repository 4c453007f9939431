using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Broad;
using Wavemend.Inference.Search;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>What it takes to sample a posterior over its whole prior, where that can be done.</summary>
/// <param name="Anchor">The approximate model's best fit.</param>
/// <param name="Draws">How many random shapes cover the prior.</param>
internal sealed record Breadth(StoredPeak Anchor, Placing Placing, int Draws)
{
    /// <summary>A louder signal's posterior is too thin and curved for a mixture, even over its shape.</summary>
    private const double MostSnr = 80;

    /// <summary>One loose direction is a tail that a shift can follow. With more, the posterior has no peak to speak of.</summary>
    private const double LeastLooseDirections = 1.5;

    /// <summary>In σ, at the best fit. Beyond it the two models' posteriors seldom overlap.</summary>
    private const double MostBias = 8;

    private const int DrawsPerBasin = 10, LeastDraws = 2000, MostDraws = 50_000;

    /// <summary>The peaks that are known: the anchor, and any that a search has found.</summary>
    public IReadOnlyList<double[]> Seeds { get; init; } = [Anchor.Centre];

    /// <summary>Whether the prior, and not the data, sets the width of several directions.</summary>
    public static bool IsLoose(ParameterSpace parameters, Peak peak) =>
        peak.Frame.Stiffness(parameters.PriorSigmas).Trace() >= LeastLooseDirections;

    /// <summary>Null if the posterior is too thin, or its prior too large.</summary>
    public static Breadth? Of(WaveformSpace space, Peak peak, long seed)
    {
        var (snr, sigmas) = (peak.Waveform.Norm, space.Parameters.PriorSigmas);
        if (snr > MostSnr)
        {
            return null;
        }

        var placing = Placing.Find(space, peak, new RandomStream(seed, "placing"));
        int[] shape = [.. Enumerable.Range(0, sigmas.Length).Except(placing.Indices)];
        var basin = SmallMatrices.FromRows(shape.Select(j => Math.Max(1, Scatter.BasinShare * snr) / sigmas[j] * peak.Frame.Rows[j]));
        var variances = basin.TransposeAndMultiply(basin).Eigenpairs().Select(axis => Math.Abs(axis.Value));
        var basins = variances.Aggregate(1.0, (count, variance) => count * Math.Sqrt(1 + 1 / variance));
        return DrawsPerBasin * basins <= MostDraws
            ? new(new(peak.Centre, peak.Frame), placing, (int)Math.Max(LeastDraws, DrawsPerBasin * basins))
            : null;
    }

    public static Breadth From(NamedArrays arrays) =>
        new(StoredPeak.From(arrays.Part("anchor")), Placing.From(arrays.Part("placing")), (int)arrays.Number("draws"))
        {
            Seeds = arrays.Rows("seeds"),
        };

    public NamedArrays ToArrays() =>
        new NamedArrays().Add("anchor", Anchor.ToArrays()).Add("placing", Placing.ToArrays()).Add("draws", Draws).Add("seeds", Seeds);

    /// <summary>Whether the two models differ little at a call, once their times and phases agree.</summary>
    /// <remarks>
    /// A small move of the posterior shows along the tangents, and a large one as a loss of the waveform itself. What lies across both,
    /// as a missing harmonic does, may be of any size.
    /// </remarks>
    public bool ModelsAgreeAt(WaveformSpace space, WhitenedCall call)
    {
        var conventions = new Conventions(space, Placing);
        var point = conventions.Moved(call.Point, conventions.Offset(call, new double[call.Point.Length]));
        if (space.Approximate.TryAt(point) is not { } waveform)
        {
            return false;
        }

        var difference = call.Waveform - waveform;
        double[][] directions = [.. space.Approximate.Tangents(point, Anchor.Frame), 1 / waveform.Norm * waveform];
        return Math.Min(difference.Norm, Array.ConvertAll(directions, direction => direction.Dot(difference)).Norm) < MostBias;
    }

    public Shapes Shapes(WaveformSpace space, double[] data) => new(space, data, space.Parameters.ForUser(Anchor.Centre), Placing);
}
