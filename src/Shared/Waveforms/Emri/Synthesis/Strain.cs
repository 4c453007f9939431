using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The strain of one inspiral in channels I and II. It is continuous in time, so any even grid can sample it.</summary>
internal sealed class Strain(EmriSource source, Trajectory trajectory, Viewpoint viewpoint, int harmonics)
{
    /// <summary>Over an eighth of a step, cubics follow the slow parts to a millionth.</summary>
    private const int BlocksPerStep = 8;

    public double EndSeconds => trajectory.EndSeconds;

    /// <summary>The largest ν of the inspiral.</summary>
    public double SpreadHz => trajectory.Largest(frequencies => Block.SpreadHz(source, frequencies));

    /// <summary>The start of the first step over which the frequency of some term changes faster than this, or else the end.</summary>
    public double SecondsUntilChirp(double hzPerSecond)
    {
        foreach (var step in trajectory.Steps)
        {
            var (before, after) = (step.FrequenciesAt(-1), step.FrequenciesAt(1));
            var sweep = 2 * Math.Abs(after.Azimuthal - before.Azimuthal) + (harmonics + 2) * Math.Abs(after.Radial - before.Radial);
            if (sweep / Math.Tau > hzPerSecond * 2 * step.HalfSeconds)
            {
                return step.StartSeconds;
            }
        }

        return EndSeconds;
    }

    /// <summary>Overwrites both series with the samples at t = (firstIndex + j)·spacing, which are zero after the end.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Sample<T>(PassBand band, double spacingSeconds, long firstIndex, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        const double HalfWidth = 1.0 / BlocksPerStep;
        var count = SamplesUntil(EndSeconds, spacingSeconds, firstIndex, first.Length);
        var block = new Block(source, viewpoint, harmonics, band);
        using var sampler = new BlockSampler<T>();
        for (int index = 0, done = 0; done < count; index++)
        {
            var step = trajectory.Steps[index / BlocksPerStep];
            var centre = (2 * (index % BlocksPerStep) + 1) * HalfWidth - 1;
            var isLast = index + 1 == trajectory.Steps.Count * BlocksPerStep;
            var end = isLast ? count : SamplesUntil(step.SecondsAt(centre + HalfWidth), spacingSeconds, firstIndex, count);
            if (end <= done)
            {
                continue;
            }

            // A block fills whole vectors. The lanes before it are put back, and the next block overwrites those after it.
            var vectors = (done / T.Count)..((end + T.Count - 1) / T.Count);
            var (firstKept, secondKept) = (first.Vectors[vectors.Start], second.Vectors[vectors.Start]);
            var startSeconds = (firstIndex + done - done % T.Count) * spacingSeconds - step.SecondsAt(centre);
            var perSecond = 1 / (HalfWidth * step.HalfSeconds);
            block.Fit(step, centre, HalfWidth);
            sampler.Sample(block, startSeconds * perSecond, spacingSeconds * perSecond, first.Vectors[vectors], second.Vectors[vectors]);
            first.RestoreBefore(done, firstKept);
            second.RestoreBefore(done, secondKept);
            done = end;
        }

        first.ClearFrom(count);
        second.ClearFrom(count);
    }

    private static int SamplesUntil(double seconds, double spacingSeconds, long firstIndex, int most) =>
        (int)Math.Clamp(Math.Floor(seconds / spacingSeconds) + 1 - firstIndex, 0, most);
}
