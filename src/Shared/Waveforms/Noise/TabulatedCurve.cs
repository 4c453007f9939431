namespace Wavemend.Waveforms.Noise;

/// <summary>A noise density known at rising frequencies above 0 Hz. Between them it is a power law, as noise tends to be.</summary>
internal sealed class TabulatedCurve(double[] frequenciesHz, double[] densities)
{
    /// <summary>The density at a frequency. Beyond the table it is that of the nearer end.</summary>
    public double At(double f)
    {
        var found = Array.BinarySearch(frequenciesHz, Math.Clamp(f, frequenciesHz[0], frequenciesHz[^1]));
        if (found >= 0)
        {
            return densities[found];
        }

        var (below, above) = (~found - 1, ~found);
        var share = Math.Log(f / frequenciesHz[below]) / Math.Log(frequenciesHz[above] / frequenciesHz[below]);
        return densities[below] * Math.Pow(densities[above] / densities[below], share);
    }
}
