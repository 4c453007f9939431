using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise;

/// <summary>
/// Where the numbers of a whitened vector lie. Each channel is a spectrum of <paramref name="Bins"/> (re, im) pairs, 1/duration apart.
/// </summary>
/// <param name="StartSeconds">The time at which that spectrum's series starts, counted from the window's first sample.</param>
/// <param name="Band">The bins that lie in the band. Any others hold what gaps spread beyond it.</param>
internal sealed record WhitenedLayout(
    IReadOnlyList<string> Channels, int Bins, double FirstHz, double StartSeconds, double DurationSeconds, SampleRange Band)
{
    /// <summary>For each channel, the stretches of time that hold whitened noise, in order: not the gaps, nor most of a taper.</summary>
    public IReadOnlyList<IReadOnlyList<(double From, double To)>> Heard { get; init; } =
        [.. Channels.Select(_ => new[] { (StartSeconds, StartSeconds + DurationSeconds) })];

    /// <summary>The time of the window's first sample on the data's own clock.</summary>
    public double EpochSeconds { get; init; }

    /// <summary>If the density was estimated from the data: the relative standard error of its level under the signal.</summary>
    public double? DensityError { get; init; }

    public double FrequencyHz(double bin) => FirstHz + bin / DurationSeconds;

    /// <summary>The share of each of some equal stretches of the duration that holds noise in a channel.</summary>
    public double[] HeardShares(int channel, int stretches = 1)
    {
        var shares = new double[stretches];
        foreach (var (from, to) in Heard[channel])
        {
            var (first, last) = ((from - StartSeconds) / DurationSeconds * stretches, (to - StartSeconds) / DurationSeconds * stretches);
            for (var i = Math.Max(0, (int)first); i < Math.Min(stretches, last); i++)
            {
                shares[i] += Math.Min(i + 1, last) - Math.Max(i, first);
            }
        }

        return shares;
    }

    /// <summary>The layout of the signal's own bins.</summary>
    public static WhitenedLayout Of(SignalLayout signal) =>
        new WhitenedLayout(signal.Channels, signal.Grid.Bins, signal.Grid.LowHz, 0, signal.Grid.DurationSeconds, new(0, signal.Grid.Bins))
            .Sampled(signal, _ => []);

    /// <summary>The same with a time series' clock, taper and gaps.</summary>
    public WhitenedLayout Sampled(SignalLayout signal, Func<int, IReadOnlyList<SampleRange>> gapsOfChannel)
    {
        if (signal.Sampling is not { } sampling)
        {
            return this;
        }

        // A cosine ramp keeps 3/8 of the noise's power.
        var samples = sampling.SampleCount(signal.Grid);
        var loud = new SampleRange(0, samples).Widened(-(int)(sampling.TaperFraction * samples * 5 / 16));
        return this with
        {
            EpochSeconds = sampling.EpochSeconds,
            Heard = [.. Channels.Select((_, c) =>
                loud.Without(gapsOfChannel(c)).ConvertAll(run => (run.Start * sampling.StepSeconds, run.End * sampling.StepSeconds)))],
        };
    }
}
