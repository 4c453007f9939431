using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>One wave in two TDI channels: by the fast form, and by the plain one from where the wave changes too fast for that.</summary>
internal sealed class TdiPair : IChannelPair
{
    /// <summary>Over a sixth of a step, cubics follow the slow parts to a few millionths.</summary>
    private const int BlocksPerStep = 6;

    /// <summary>The fast form is of first order in the chirp, and at this one it is off by about 1e-5.</summary>
    private const double SteadyHzPerSecond = 2e-6;

    private readonly Wave wave;
    private readonly TdiDetector detector;
    private readonly Direction firstWeights, secondWeights;

    /// <summary>The plain form takes over at this time.</summary>
    private readonly double plainSeconds;

    /// <param name="first">The weights of X, Y and Z in the first channel.</param>
    public TdiPair(Wave wave, TdiDetector detector, Direction first, Direction second)
    {
        this.wave = wave;
        this.detector = detector;
        (firstWeights, secondWeights) = (first, second);
        var chirpSeconds = wave.Trajectory.SecondsUntilChirp(wave.Harmonics, SteadyHzPerSecond);
        plainSeconds = Math.Min(chirpSeconds, wave.PlungeSeconds - Wave.FadeSeconds) - Wave.ReachSeconds;
    }

    public double EndSeconds => Math.Min(detector.DurationSeconds, wave.PlungeSeconds + Wave.ReachSeconds);

    /// <summary>Each mode is weighted at its own frequency.</summary>
    public double SpreadHz => 0;

    public double SecondsUntilChirp(double hzPerSecond) =>
        Math.Min(plainSeconds, wave.Trajectory.SecondsUntilChirp(wave.Harmonics, hzPerSecond) - Wave.ReachSeconds);

    [MethodImpl(Compile.HotLoop)]
    public void Sample<T>(PassBand band, double spacingSeconds, long firstIndex, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        var lastSeconds = Math.Min(plainSeconds, EndSeconds);
        var count = IChannelPair.SamplesUntil(lastSeconds, spacingSeconds, firstIndex, first.Length);
        var block = new ModeBlock<T>(wave, detector, firstWeights, secondWeights, band);
        using var sampler = new ModeSampler<T>();
        var done = 0;
        foreach (var (step, fromSeconds, toSeconds) in Stretches(firstIndex * spacingSeconds, lastSeconds))
        {
            var end = IChannelPair.SamplesUntil(toSeconds, spacingSeconds, firstIndex, count);
            if (end > done)
            {
                // A block fills whole vectors. The lanes before it are put back, and the next block overwrites those after it.
                var vectors = (done / T.Count)..((end + T.Count - 1) / T.Count);
                var (firstKept, secondKept) = (first.Vectors[vectors.Start], second.Vectors[vectors.Start]);
                var (middle, half) = ((toSeconds + fromSeconds) / 2, (toSeconds - fromSeconds) / 2);
                var start = (firstIndex + done - done % T.Count) * spacingSeconds - middle;
                block.Fit(step, middle, half);
                sampler.Sample(block, start / half, spacingSeconds / half, first.Vectors[vectors], second.Vectors[vectors]);
                first.RestoreBefore(done, firstKept);
                second.RestoreBefore(done, secondKept);
                done = end;
            }

            if (done == count)
            {
                break;
            }
        }

        first.ClearFrom(count);
        second.ClearFrom(count);
    }

    public void SampleReal<T>(double spacingSeconds, long firstIndex, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        Sample(PassBand.Everything, spacingSeconds, firstIndex, first, second);
        var end = IChannelPair.SamplesUntil(EndSeconds, spacingSeconds, firstIndex, first.Length);
        for (var j = IChannelPair.SamplesUntil(plainSeconds, spacingSeconds, firstIndex, end); j < end; j++)
        {
            var michelsons = PlainResponse.At(wave, detector, (firstIndex + j) * spacingSeconds);
            first[j] = firstWeights.Dot(michelsons);
            second[j] = secondWeights.Dot(michelsons);
        }
    }

    /// <summary>
    /// The blocks, in the detector's time, of the steps that reach into a span. Each ends when a sixth of a step has passed the
    /// constellation. The first step has more blocks before it, for the wave that passed the Sun before the data began.
    /// </summary>
    private IEnumerable<(TrajectoryStep Step, double From, double To)> Stretches(double firstSeconds, double lastSeconds)
    {
        var links = new Links(detector, wave.Sightline);
        double Arrival(double seconds) => seconds - links.ShiftAt(Math.Max(0, Math.Min(seconds, lastSeconds)));

        foreach (var step in wave.Trajectory.Steps.Where(step => step.SecondsAt(1) + Wave.ReachSeconds >= firstSeconds))
        {
            var length = 2 * step.HalfSeconds / BlocksPerStep;
            var earlier = step.StartSeconds == 0 ? (int)Math.Ceiling(Wave.ReachSeconds / length) : 0;
            var from = Arrival(step.StartSeconds - earlier * length);
            for (var block = 1 - earlier; block <= BlocksPerStep; block++)
            {
                // A fit reaches at most a second past the data, outside which the orbits may be unknown.
                var to = Arrival(step.StartSeconds + block * length);
                yield return (step, Math.Max(from, -1), Math.Min(to, lastSeconds + 1));
                from = to;
            }
        }
    }
}
