using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>Weighted, independent points of the approximate posterior, each inside the prior.</summary>
/// <param name="LogWeights">Their sum over <paramref name="Tried"/> is the evidence over that of noise alone.</param>
/// <param name="Tried">How many shapes were proposed, with those that were dropped.</param>
internal sealed record Pool(IReadOnlyList<SeenPoint> Points, double[] LogWeights, int Tried)
{
    /// <summary>The share of the posterior whose shapes fitted far otherwise than their <see cref="Placement"/> foresaw.</summary>
    public double MisplacedShare { get; init; }

    public ImportanceWeights Weights => new(LogWeights);

    public double EffectiveCount => Weights.EffectiveCount;

    public static Pool From(NamedArrays arrays)
    {
        var (points, coordinates) = (arrays.Rows("points").Columns(), arrays.Rows("coordinates").Columns());
        SeenPoint[] seen = [.. arrays.Row("residuals").Select((residual, i) => new SeenPoint(points[i], residual, coordinates[i]))];
        return new(seen, arrays.Row("log_weights"), (int)arrays.Number("tried")) { MisplacedShare = arrays.Number("misplaced") };
    }

    /// <summary>By columns, since a stored row has a cost of its own.</summary>
    public NamedArrays ToArrays() => new NamedArrays()
        .Add("points", Points.Select(seen => seen.Point).ToArray().Columns())
        .Add("coordinates", Points.Select(seen => seen.Coordinates).ToArray().Columns())
        .Add("residuals", Points.Select(seen => seen.Residual).ToArray())
        .Add("log_weights", LogWeights).Add("tried", Tried).Add("misplaced", MisplacedShare);
}
