using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>A point of the approximate model, with all that reweighting needs of its waveform.</summary>
/// <param name="Residual">|x − h|².</param>
/// <param name="Coordinates">Of h in a <see cref="WaveformView"/>.</param>
internal sealed record SeenPoint(double[] Point, double Residual, double[] Coordinates);

/// <summary>
/// The few directions in which a posterior's waveforms differ. However far apart their parameters lie, all of them fit the data, so they
/// lie within a few σ of their mean.
/// </summary>
/// <param name="Origin">That mean.</param>
/// <param name="Directions">Orthonormal, and widest first.</param>
/// <param name="Reach">The largest distance of a member's waveform from the origin.</param>
internal sealed record WaveformView(double[] Origin, IReadOnlyList<double[]> Directions, double Reach)
{
    /// <summary>Twice the most directions, so that the narrow ones are those of the posterior and not of the members.</summary>
    public const int Members = 64;

    private const int MostDirections = 32;

    /// <summary>What is left out of a waveform changes the error of its ln L by at most this times the remainder.</summary>
    private const double Tolerance = 0.05;

    /// <param name="members">Points of the posterior.</param>
    public static WaveformView Of(WaveformSpace space, IReadOnlyList<double[]> members)
    {
        var waveforms = Threads.Map(members, space.Approximate.At);
        var origin = waveforms.Combination(Array.ConvertAll(waveforms, _ => 1.0 / waveforms.Length));
        Array.ForEach(waveforms, waveform => waveform.AddScaled(-1, origin));
        var reach = waveforms.Max(waveform => waveform.Norm);
        var basis = new LowRankBasis(space.Device, Tolerance, MostDirections);
        basis.Absorb(waveforms);
        return new(origin, basis.Directions, reach);
    }

    public static WaveformView From(NamedArrays arrays) => new(arrays.Row("origin"), arrays.Rows("directions"), arrays.Number("reach"));

    public NamedArrays ToArrays() => new NamedArrays().Add("origin", Origin).Add("directions", Directions).Add("reach", Reach);

    public SeenPoint See(double[] point, double[] waveform, double[] data) =>
        new(point, data.SquaredDistanceTo(waveform), Directions.Dots(waveform - Origin));
}
