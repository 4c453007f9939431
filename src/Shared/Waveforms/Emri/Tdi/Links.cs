using System.Numerics;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>The six links of the constellation as one wave meets them, frozen at the middle of a sample's light paths.</summary>
/// <remarks>Link 2i arrives at spacecraft i from the next one, and link 2i + 1 from the one before.</remarks>
internal sealed class Links(TdiDetector detector, Sightline sightline)
{
    public const int Count = 6;

    /// <summary>L(1 − k·v̄): the light time of each link, as the wave's clock runs at the moving constellation.</summary>
    public double[] Delays { get; } = new double[Count];

    /// <summary>L.</summary>
    public double[] Lengths { get; } = new double[Count];

    /// <summary>L(1 − k·n): how much of the wave the light crosses.</summary>
    public double[] Crossings { get; } = new double[Count];

    /// <summary>ξ = (p·n − iq·n)².</summary>
    public Complex[] Patterns { get; } = new Complex[Count];

    /// <summary>−k·(xᵢ − x̄): how much sooner each spacecraft meets the wave than their centre does.</summary>
    public double[] Leads { get; } = new double[3];

    /// <summary>2gℓ(1 − k·v̄).</summary>
    public double Lag { get; private set; }

    /// <summary>τ − t, for the sample at t.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double ShiftAt(double seconds)
    {
        var middle = seconds - detector.LagSeconds;
        var centre = 1.0 / 3 * (detector.Position(0, middle) + detector.Position(1, middle) + detector.Position(2, middle));
        return sightline.Sky.Dot(centre) - detector.LagSeconds;
    }

    /// <summary>Takes the geometry for the sample at t, and returns τ − t.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double MoveTo(double seconds)
    {
        var (sky, middle) = (sightline.Sky, seconds - detector.LagSeconds);
        Span<Direction> now = stackalloc Direction[3];
        Span<Direction> velocities = stackalloc Direction[3];
        for (var i = 0; i < 3; i++)
        {
            now[i] = detector.Position(i, middle);
            velocities[i] = 1 / Seconds.PerArm * (now[i] - detector.Position(i, middle - Seconds.PerArm));
        }

        var lead = sky.Dot(now[0] + now[1] + now[2]) / 3;
        var doppler = 1 + sky.Dot(velocities[0] + velocities[1] + velocities[2]) / 3;
        Lag = detector.LagSeconds * doppler;
        for (var link = 0; link < Count; link++)
        {
            var (receiver, sender) = (link / 2, (link / 2 + 1 + link % 2) % 3);
            var arm = now[receiver] - now[sender];
            var path = arm + (arm + arm.Length * velocities[sender]).Length * velocities[sender];
            var length = path.Length;
            var projection = sightline.Polarisation(1 / length * path);
            Lengths[link] = length;
            Delays[link] = length * doppler;
            Crossings[link] = length + sky.Dot(path);
            Patterns[link] = projection * projection;
            Leads[receiver] = sky.Dot(now[receiver]) - lead;
        }

        return lead - detector.LagSeconds;
    }
}
