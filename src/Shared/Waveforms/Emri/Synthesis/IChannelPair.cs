using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>One inspiral in two channels of a detector. It is continuous in time, so any even grid can sample it.</summary>
internal interface IChannelPair
{
    /// <summary>Both channels are zero after this time.</summary>
    double EndSeconds { get; }

    /// <summary>The largest ν: how far a term's content lies from the frequency at which a pass band weights it.</summary>
    double SpreadHz { get; }

    /// <summary>How many of the samples at t = (firstIndex + j)·spacing come no later than a time, up to a limit.</summary>
    static int SamplesUntil(double seconds, double spacingSeconds, long firstIndex, int most) =>
        (int)Math.Clamp(Math.Floor(seconds / spacingSeconds) + 1 - firstIndex, 0, most);

    /// <summary>Until when <see cref="Sample"/> holds and no term's frequency changes faster than this.</summary>
    double SecondsUntilChirp(double hzPerSecond);

    /// <summary>Overwrites both series with complex samples of the terms near a band, at t = (firstIndex + j)·spacing.</summary>
    void Sample<T>(PassBand band, double spacingSeconds, long firstIndex, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>;

    /// <summary>Overwrites the real parts of both series with samples of the whole signal.</summary>
    void SampleReal<T>(double spacingSeconds, long firstIndex, LaneSeries<T> first, LaneSeries<T> second)
        where T : unmanaged, ILanes<T>;
}
