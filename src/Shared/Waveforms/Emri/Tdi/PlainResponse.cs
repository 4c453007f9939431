using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>
/// The plain form of TDI: it follows the light along every link, one sample at a time, and assumes nothing of the wave. It serves
/// where the wave changes too fast for <see cref="Transfer{T}"/>, and is the oracle of that.
/// </summary>
/// <remarks>
/// Light that arrives along n after a time L is shifted by y = Re{ξ·[H(sent) − H(received)]} / (2(1 − k·n)), with ξ = (p·n − iq·n)².
/// With [abc…] the sum of y along a path that is listed from its end,
/// X₁ = [13121] − [12131] and X₂ = [131212131] − [121313121].
/// </remarks>
internal static class PlainResponse
{
    /// <summary>Each gains four digits of a light time, because the spacecraft move at 1e-4 of the speed of light.</summary>
    private const int Iterations = 3;

    /// <summary>A link this near the wave's own direction sees nothing of it.</summary>
    private const double Parallel = 1e-12;

    /// <summary>X, Y and Z at a time after the data's first sample.</summary>
    public static Direction At(Wave wave, TdiDetector detector, double seconds)
    {
        var links = 4 * detector.Generation;
        double Michelson(int corner) =>
            Along(wave, detector, corner, "31212131".AsSpan(0, links), seconds)
            - Along(wave, detector, corner, "21313121".AsSpan(0, links), seconds);

        return new(Michelson(0), Michelson(1), Michelson(2));
    }

    /// <param name="corner">The spacecraft that the path calls 1, where the light arrives.</param>
    /// <param name="senders">The rest of the path.</param>
    [MethodImpl(Compile.HotLoop)]
    private static double Along(Wave wave, TdiDetector detector, int corner, ReadOnlySpan<char> senders, double seconds)
    {
        var sky = wave.Sightline.Sky;
        var receiver = detector.Position(corner, seconds);
        var received = wave.At(seconds + sky.Dot(receiver));
        var sum = 0.0;
        foreach (var name in senders)
        {
            var spacecraft = (corner + name - '1') % 3;
            var length = Seconds.PerArm;
            for (var i = 0; i < Iterations; i++)
            {
                length = (receiver - detector.Position(spacecraft, seconds - length)).Length;
            }

            seconds -= length;
            var sender = detector.Position(spacecraft, seconds);
            var sent = wave.At(seconds + sky.Dot(sender));
            var along = 1 / length * (receiver - sender);
            var projection = wave.Sightline.Polarisation(along);
            var obliquity = 1 + sky.Dot(along);
            sum += obliquity < Parallel ? 0 : (projection * projection * (sent - received)).Real / (2 * obliquity);
            (receiver, received) = (sender, sent);
        }

        return sum;
    }
}
