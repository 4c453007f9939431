using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The strain of one inspiral in channels I and II. It is continuous in time, so any even grid can sample it.</summary>
internal sealed class Strain(EmriSource source, Trajectory trajectory, Viewpoint viewpoint, int harmonics) : IChannelPair
{
    /// <summary>Over an eighth of a step, cubics follow the slow parts to a millionth.</summary>
    private const int BlocksPerStep = 8;

    public double EndSeconds => trajectory.EndSeconds;

    public double SpreadHz => trajectory.Largest(frequencies => Block.SpreadHz(source, frequencies));

    public double SecondsUntilChirp(double hzPerSecond) => trajectory.SecondsUntilChirp(harmonics, hzPerSecond);

    public void SampleReal<T>(double spacingSeconds, long firstIndex, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T> => Sample(PassBand.Everything, spacingSeconds, firstIndex, first, second);

    [MethodImpl(Compile.HotLoop)]
    public void Sample<T>(PassBand band, double spacingSeconds, long firstIndex, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        const double HalfWidth = 1.0 / BlocksPerStep;
        var count = IChannelPair.SamplesUntil(EndSeconds, spacingSeconds, firstIndex, first.Length);
        var block = new Block(source, viewpoint, harmonics, band);
        using var sampler = new BlockSampler<T>();
        for (int index = 0, done = 0; done < count; index++)
        {
            var step = trajectory.Steps[index / BlocksPerStep];
            var centre = (2 * (index % BlocksPerStep) + 1) * HalfWidth - 1;
            var isLast = index + 1 == trajectory.Steps.Count * BlocksPerStep;
            var end = isLast ? count : IChannelPair.SamplesUntil(step.SecondsAt(centre + HalfWidth), spacingSeconds, firstIndex, count);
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
}
