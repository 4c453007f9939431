using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>Gives band-passed samples the ends that the data have: their taper, and the abrupt start and stop.</summary>
/// <remarks>
/// A signal that stops within one sample leaks every harmonic into every bin, in a way that depends on the data's step. So the
/// band-passed samples are faded in and out, and what the fades removed is added back from real samples at that step.
/// The fade-out comes earlier if the signal chirps too fast for the pass band, and real samples then carry all the rest.
/// </remarks>
internal sealed class Ends
{
    /// <summary>A fade lasts this many cycles of the slack, so that a term outside the pass band leaks nothing into the band.</summary>
    private const double FadeCycles = 16;

    /// <summary>It also lasts this many of the data's samples, so that it is smooth to them.</summary>
    private const double FadeSamples = 160;

    /// <summary>A term must take this many cycles of the slack to sweep across it, or it has no one frequency to be weighted by.</summary>
    private const double ChirpCycles = 40;

    /// <summary>Real samples are made this many at a time, which bounds the memory for a very short step.</summary>
    private const int Batch = 4096;

    private readonly IChannelPair signal;
    private readonly Cadence cadence;
    private readonly BandSampling sampling;
    private readonly double fadeSeconds, lastSeconds;

    public Ends(IChannelPair signal, Cadence cadence, BandSampling sampling, PassBand band)
    {
        (this.signal, this.cadence, this.sampling) = (signal, cadence, sampling);
        fadeSeconds = Math.Max(FadeCycles / band.SlackHz, FadeSamples * cadence.StepSeconds);
        lastSeconds = Math.Min(signal.SecondsUntilChirp(band.SlackHz * band.SlackHz / ChirpCycles), cadence.LastSeconds);
    }

    public void Apply<T>(LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        var sounding = (int)Math.Min(sampling.Length, Math.Floor(signal.EndSeconds / sampling.SpacingSeconds) + 1);
        var risen = (int)Math.Min(sounding, Math.Ceiling(Math.Max(fadeSeconds, cadence.TaperSeconds) / sampling.SpacingSeconds));
        var falling = (int)Math.Max(risen, Math.Min(lastSeconds - fadeSeconds, cadence.TaperFallSeconds) / sampling.SpacingSeconds);
        Fade(0, risen, first, second);
        Fade(falling, sounding, first, second);

        var resampler = new Resampler<T>(sampling);
        var samples = Math.Min(cadence.Samples, (long)(signal.EndSeconds / cadence.StepSeconds) + 1);
        var head = Math.Min(samples, (long)Math.Ceiling(fadeSeconds / cadence.StepSeconds));
        var tail = Math.Max(head, (long)((lastSeconds - fadeSeconds) / cadence.StepSeconds));
        AddRemainder(resampler, 0, head, first, second);
        AddRemainder(resampler, tail, samples, first, second);
    }

    [MethodImpl(Compile.Inline)]
    private double FadeAt(double seconds) => Smoothstep.At(seconds / fadeSeconds) * Smoothstep.At((lastSeconds - seconds) / fadeSeconds);

    [MethodImpl(Compile.HotLoop)]
    private void Fade<T>(int start, int end, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        for (var j = start; j < end; j++)
        {
            var seconds = j * sampling.SpacingSeconds;
            var window = FadeAt(seconds) * cadence.Taper(seconds);
            first[j] *= window;
            second[j] *= window;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void AddRemainder<T>(Resampler<T> resampler, long start, long end, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>
    {
        for (; start < end; start += Batch)
        {
            var count = (int)Math.Min(Batch, end - start);
            using LaneSeries<T> firstReal = new(count), secondReal = new(count);
            signal.SampleReal(cadence.StepSeconds, start, firstReal, secondReal);
            for (var j = 0; j < count; j++)
            {
                var seconds = (start + j) * cadence.StepSeconds;
                var weight = cadence.StepSeconds * (1 - FadeAt(seconds)) * cadence.Taper(seconds);
                resampler.Add(seconds, (weight * firstReal[j].Real, weight * secondReal[j].Real), first.Vectors, second.Vectors);
            }
        }
    }
}
