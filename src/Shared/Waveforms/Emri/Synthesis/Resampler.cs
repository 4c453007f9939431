using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>Moves samples taken at any time onto the model's own grid, so that their transform in the band stays the same.</summary>
/// <remarks>
/// A sample goes to the grid point u spacings after it with the weight sinc(u)·e^(−u²/2τ²)·e^(2πi·f·u), where f is the middle of the
/// band. The transform of that kernel is 1 across the band and 0 across its aliases.
/// </remarks>
internal sealed class Resampler
{
    /// <summary>The Gaussian is cut off this many standard deviations out, and its transform as many from the band's edges.</summary>
    private const double Sigmas = 5;

    private readonly BandSampling sampling;
    private readonly double decay, radiansPerSample;
    private readonly int reach;

    /// <summary>The kernel's factors that depend only on j, the distance from the grid point nearest to the sample.</summary>
    private readonly Complex[] taps;

    public Resampler(BandSampling sampling)
    {
        this.sampling = sampling;
        var tau = Sigmas / (Math.PI * sampling.GuardHz * sampling.SpacingSeconds);
        decay = 1 / (2 * tau * tau);
        radiansPerSample = Math.PI * (sampling.Grid.LowHz + sampling.Grid.HighHz) * sampling.SpacingSeconds;
        reach = (int)Math.Ceiling(Sigmas * tau);
        taps = new Complex[2 * reach + 1];
        for (var j = -reach; j <= reach; j++)
        {
            taps[reach + j] = Complex.FromPolarCoordinates((j % 2 == 0 ? 1 : -1) * Math.Exp(-decay * j * j), radiansPerSample * j);
        }
    }

    /// <summary>Adds one real sample of each channel to its series, which wraps around.</summary>
    /// <param name="areas">The samples, each times the step at which it was taken.</param>
    [MethodImpl(Compile.HotLoop)]
    public void Add<T>(double seconds, (double First, double Second) areas, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        var position = seconds / sampling.SpacingSeconds;
        var nearest = (int)Math.Round(position);
        var offset = position == nearest ? 1e-100 : position - nearest; // keeps sinc(0) from being 0/0
        var shared = Complex.FromPolarCoordinates(Math.Sin(Math.PI * offset) / Math.PI / sampling.SpacingSeconds, -radiansPerSample * offset);
        var (gaussian, growth) = (Math.Exp(-decay * offset * (offset + 2 * reach)), Math.Exp(2 * decay * offset));
        var index = ((nearest - reach) % sampling.Length + sampling.Length) % sampling.Length;
        var j = (double)-reach;
        foreach (var tap in taps)
        {
            var weight = gaussian / (offset - j) * (tap * shared);
            first[index] += areas.First * weight;
            second[index] += areas.Second * weight;
            (gaussian, j, index) = (gaussian * growth, j + 1, index + 1 == sampling.Length ? 0 : index + 1);
        }
    }
}
