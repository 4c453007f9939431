using System.Numerics;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;

namespace Wavemend.Inference.Paper;

/// <summary>The corrected waveforms of the paper's recipe, given only inside the last training region.</summary>
internal sealed class PaperWaveforms(WaveformSpace space, PaperState state) : ICorrectedWaveforms
{
    /// <summary>One point at a time gains nothing from a GPU, and on the CPU there is nothing to free.</summary>
    private readonly Lazy<ProcessVariance> variance = new(() => new(new CpuDevice(), state.Process));

    public (Complex[] Spectrum, double Variance) Predict(double[] point)
    {
        var (process, peak) = (state.Process, state.Peak);
        point = space.Parameters.Branch(peak.Centre, peak.Frame).Into(point);
        var reach = process.Region.Reach(point);
        if (!(reach <= 1 && space.Parameters.Valid.Contains(point)))
        {
            throw new InvalidInputException(
                "parameters",
                reach <= 1
                    ? "they are outside the valid range"
                    : $"together they are outside the trained region, at {reach:G3} times its reach",
                "Ask for a point near the posterior, or run a job whose posterior covers this one.");
        }

        return (space.Whitening.Colour(new CorrectedModel(space, process).Predict(point).Waveform), variance.Value.At([point])[0]);
    }
}
