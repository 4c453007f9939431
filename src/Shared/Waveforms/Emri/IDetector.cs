using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri;

/// <summary>What turns an inspiral into the channels of one job. It is all that the built-in EMRI models differ in.</summary>
internal interface IDetector
{
    string ModelName { get; }

    /// <summary>For each channel of the job, its place among the series of <see cref="Observe"/>: two to a pair.</summary>
    IReadOnlyList<int> Places { get; }

    /// <exception cref="InvalidInputException">The source has no inspiral.</exception>
    IChannelPair[] Observe(EmriSource source, double blend4Pn, int harmonics);
}
