using System.Numerics;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>The corrected waveforms of every peak that has a correction. A point takes the nearest peak whose region holds it.</summary>
internal sealed class TrainedRegions(WaveformSpace space, IReadOnlyList<TrainedState> peaks) : ICorrectedWaveforms
{
    public (Complex[] Spectrum, double Variance) Predict(double[] point)
    {
        InvalidInputException? nearest = null;
        foreach (var state in peaks.OrderBy(state => DistanceToCalls(state, point)))
        {
            try
            {
                return new TrainedRegion(space, state).Predict(point);
            }
            catch (InvalidInputException outside)
            {
                nearest ??= outside;
            }
        }

        throw nearest!;
    }

    /// <summary>In marginal σ, to the peak's nearest accurate call.</summary>
    private double DistanceToCalls(TrainedState state, double[] point) =>
        state.Twins.Min(call => ((space.Parameters.NearestBranch(point, call.Point) - call.Point) / state.Peak.Frame.Sigmas).Norm);
}
