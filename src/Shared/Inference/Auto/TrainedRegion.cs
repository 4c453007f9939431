using System.Numerics;
using Wavemend.Faults;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto;

/// <summary>The corrected waveforms of one peak, given only near the posterior that they were trained on.</summary>
internal sealed class TrainedRegion(WaveformSpace space, TrainedState state)
{
    /// <summary>In σ, beyond the outermost accurate call. The calls lie on the posterior's rim, so this holds all of its tails.</summary>
    private const double ParameterMargin = 5;

    /// <summary>The same in waveform distance, which also bounds the thin directions that no single parameter shows.</summary>
    private const double WaveformMargin = 6;

    private const string Fix = "Ask for a point near the posterior, or run a job whose posterior covers this one.";

    private readonly CorrectedModel model = new(space, state.Correction);

    public (Complex[] Spectrum, double Variance) Predict(double[] point)
    {
        var (parameters, correction) = (space.Parameters, state.Correction);
        point = parameters.Branch(state.Peak.Centre, state.Peak.Frame).Into(point);
        InvalidInputException.ThrowIfAny([..
            from j in Enumerable.Range(0, point.Length)
            let reach = (correction.Shifts.Inputs.Max(call => Math.Abs(call[j])) + ParameterMargin) * correction.Sigmas[j]
            let low = Math.Max(correction.Centre[j] - reach, parameters.Valid.Low[j])
            let high = Math.Min(correction.Centre[j] + reach, parameters.Valid.High[j])
            where !(point[j] >= low && point[j] <= high)
            select new InputFault(parameters.Parameters[j].Name, $"{point[j]} is outside the trained region, {low} to {high}", Fix)]);

        var (waveform, variance) = model.Predict(point);
        var distance = waveform.DistanceTo(model.Predict(state.Peak.Centre).Waveform);
        var limit = Math.Sqrt(point.Length) + WaveformMargin;
        if (!(distance < limit) || !parameters.Valid.Contains(correction.Twin(point)))
        {
            var cause = $"together they are outside the trained region: their waveform is {distance:F1}σ from the best fit, "
                + $"and the region ends at {limit:F1}σ or the valid range";
            throw new InvalidInputException("parameters", cause, Fix);
        }

        // With so few calls the processes have no scale, and claiming no error would be false.
        return (
            model.Spectrum(point),
            correction.Remainders.Inputs.Count < KrigingTraining.LeastPoints ? double.PositiveInfinity : variance);
    }
}
