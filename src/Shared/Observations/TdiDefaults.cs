using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>What a candidate that names no channels or no noise gets, if its data or its built-in model say that they are TDI.</summary>
/// <param name="Generation">Null if neither says.</param>
/// <param name="IsFractional">Whether the units are those of the built-in curves, or unsaid.</param>
internal sealed record TdiDefaults(int? Generation, bool IsFractional)
{
    /// <summary>With unequal arms, T shares its noise with A and E, and its density is far from that of equal arms.</summary>
    public const string UnusedChannel = "T";

    /// <summary>Null if they are not TDI.</summary>
    /// <param name="observable">What the data say that they measure.</param>
    public static TdiDefaults? Of(string? observable, Candidate candidate)
    {
        var ofModel = Array.Find([candidate.Approximate, candidate.Accurate], side => side.Model == TdiModel.ModelName) is { } choice
            ? new TdiModel().ObservableWith(choice.Options)
            : null;
        return Observables.NameOf(observable ?? ofModel) == "tdi"
            ? new(
                Observables.GenerationOf(observable) ?? Observables.GenerationOf(ofModel),
                Observables.UnitsOf(observable) is null or TdiChannels.Units)
            : null;
    }

    /// <summary>The curves that data of these channels may have, if any. The first has the foreground.</summary>
    public IEnumerable<NamedNoise> CurvesFor(IReadOnlyList<string> channels) =>
        IsFractional && !channels.Except(TdiChannels.Correlated).Except(TdiChannels.Independent).Any()
            ? NoiseCurves.OfTdi(Generation).Select(name => new NamedNoise(name))
            : [];

    /// <summary>A source that is to be simulated, with the channels and the noise that it leaves unsaid.</summary>
    public Candidate Complete(Candidate source) => source with
    {
        Channels = source.Channels ?? [.. TdiChannels.Independent.Where(name => name != UnusedChannel)],
        Noise = source.Noise ?? CurvesFor([]).First(),
    };
}
