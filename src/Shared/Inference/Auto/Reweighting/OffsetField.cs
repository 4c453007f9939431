using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>
/// The offset m of time and phase, as a function of the shape. It moves no volume, since it does not depend on what it moves.
/// </summary>
/// <param name="Units">For each parameter, its σ with all others held.</param>
internal sealed record OffsetField(Conventions Conventions, Features Features, double[] Units, Regression Process)
{
    public static OffsetField Train(WaveformSpace space, Breadth breadth, IReadOnlyList<StoredTwin> twins, IReadOnlyList<double[]> members)
    {
        var (frame, conventions) = (breadth.Anchor.Frame, new Conventions(space, breadth.Placing));
        var features = Features.Of(space.Parameters, Enumerable.Range(0, frame.Dimension).Except(breadth.Placing.Indices), members);
        double[] units = [.. frame.Inverse.ColumnNorms(2).Select(norm => 1 / norm)];
        double[][] inputs = [.. twins.Select(twin => features.At(twin.Point))];
        return new(conventions, features, units, Regression.Train(space.Bench, inputs, [.. twins.Select(twin => twin.Shift / units)]));
    }

    public static OffsetField From(Conventions conventions, NamedArrays arrays) =>
        new(conventions, Features.From(arrays.Part("features")), arrays.Row("units"), Regression.From(arrays.Part("process")));

    public NamedArrays ToArrays() =>
        new NamedArrays().Add("features", Features.ToArrays()).Add("units", Units).Add("process", Process.ToArrays());

    /// <summary>The same at a point and at its twin.</summary>
    public double[] At(double[] point) => Units * Process.Mean(Features.At(point));

    public double[] Twin(double[] point) => Conventions.Moved(point, At(point));

    /// <summary>The point whose twin this is.</summary>
    public double[] Untwin(double[] twin) => Conventions.Moved(twin, -1 * At(twin));
}
