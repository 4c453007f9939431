using System.Numerics;
using Wavemend.Numerics.Fourier;

namespace Wavemend.Waveforms.Signals;

/// <summary>Between one channel's samples and its bins. Data and time-domain templates both pass through here.</summary>
internal static class TimeSeriesTransform
{
    /// <summary>How many samples span the grid's duration.</summary>
    public static int SampleCount(this TimeSampling sampling, FrequencyGrid grid) =>
        (int)Math.Round(grid.DurationSeconds / sampling.StepSeconds);

    /// <summary>h̃_k = dt Σⱼ wⱼ hⱼ e^(−2πi jk/N) on the grid's bins, with the taper w.</summary>
    /// <param name="samples">All N samples of the grid's duration. NaN marks a gap, and counts as 0.</param>
    public static void ToSpectrum(ReadOnlySpan<double> samples, TimeSampling sampling, FrequencyGrid grid, Span<Complex> bins)
    {
        var step = sampling.StepSeconds;
        var values = new Complex[samples.Length];
        for (var j = 0; j < values.Length; j++)
        {
            values[j] = step * sampling.Taper(j * step, (values.Length - 1) * step) * (double.IsNaN(samples[j]) ? 0 : samples[j]);
        }

        Dft.Forward(values);
        values.AsSpan(grid.FirstBin, grid.Bins).CopyTo(bins);
    }

    /// <summary>The real samples that have these bins and no others. The grid lies between 0 Hz and the Nyquist frequency.</summary>
    public static double[] ToSamples(ReadOnlySpan<Complex> bins, FrequencyGrid grid, int count)
    {
        var values = new Complex[count];
        bins.CopyTo(values.AsSpan(grid.FirstBin));
        Dft.Inverse(values);
        return Array.ConvertAll(values, value => 2 * value.Real / grid.DurationSeconds);
    }
}
