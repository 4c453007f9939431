using System.Numerics;
using Wavemend.Faults;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>The corrected waveforms of a broad posterior, given only where they resemble those that were trained on.</summary>
internal sealed class ReweightedRegion(WaveformSpace space, ReweightedState state) : ICorrectedWaveforms
{
    /// <summary>In σ, beyond the posterior's outermost waveform.</summary>
    private const double Margin = 3;

    private const string Fix = "Ask for a point near the posterior, or run a job whose posterior covers this one.";

    public (Complex[] Spectrum, double Variance) Predict(double[] point)
    {
        var (prior, view, model) = (space.Parameters.Prior, state.Correction.View, state.Model(space));
        InvalidInputException.ThrowIfAny([..
            from j in Enumerable.Range(0, point.Length)
            where !(point[j] >= prior.Low[j] && point[j] <= prior.High[j])
            select new InputFault(
                space.Parameters.Parameters[j].Name, $"{point[j]} is outside the trained region, {prior.Low[j]} to {prior.High[j]}", Fix)]);
        var distance = space.Approximate.At(state.Correction.Twin(point)).DistanceTo(view.Origin);
        return distance < view.Reach + Margin
            ? (model.Spectrum(point), model.Predict(point).Variance)
            : throw new InvalidInputException(
                "parameters",
                $"together they are outside the trained region: their waveform is {distance:F1}σ from the posterior's mean, "
                    + $"and the region ends at {view.Reach + Margin:F1}σ",
                Fix);
    }
}
