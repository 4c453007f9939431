using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>What Train has learned of a broad posterior, for Evaluate and for its own next iteration.</summary>
/// <param name="Twins">Each call with its own best offset.</param>
/// <param name="Tests">One for each batch.</param>
internal sealed record ReweightedState(
    Breadth Breadth, BroadCorrection Correction, IReadOnlyList<StoredTwin> Twins, IReadOnlyList<ReweightingTest> Tests)
{
    /// <summary>All its arrays lie under this name, which tells it from a state of peaks.</summary>
    private const string Name = "reweighting";

    /// <summary>How far the posterior moved when the last batch was learned. Null before the first.</summary>
    public double? Drift { get; init; }

    /// <summary>Whether calls have been spent on following an offset that turns the phase round.</summary>
    public bool IsUnwound { get; init; }

    /// <summary>What gave the pool on which the last batch was placed. Null for the first pool.</summary>
    public Pursuit? Pursuit { get; init; }

    public int FailedCalls { get; init; }

    public ReweightingTest LastTest => Tests.Count == 0 ? ReweightingTest.None : Tests[^1];

    /// <summary>Null if the arrays hold another kind of state.</summary>
    public static ReweightedState? From(WaveformSpace space, NamedArrays all)
    {
        if (all.Part(Name) is var arrays && !arrays.Names.Any())
        {
            return null;
        }

        var breadth = Breadth.From(arrays.Part("breadth"));
        var correction = BroadCorrection.From(new Conventions(space, breadth.Placing), arrays.Part("correction"));
        return new(breadth, correction, TwinsIn(all)!, [.. arrays.Rows("tests").Select(ReweightingTest.From)])
        {
            Drift = arrays.OptionalNumber("drift"),
            IsUnwound = arrays.Number("unwound") != 0,
            Pursuit = Pursuit.From(arrays.Part("pursuit")),
            FailedCalls = (int)arrays.Number("failed"),
        };
    }

    /// <summary>The calls alone, or null as for <see cref="From"/>.</summary>
    public static StoredTwin[]? TwinsIn(NamedArrays all) =>
        all.Has($"{Name}.calls.numbers") ? StoredTwin.AllIn(all.Part($"{Name}.calls")) : null;

    public NamedArrays ToArrays() => new NamedArrays().Add(Name, new NamedArrays()
        .Add("breadth", Breadth.ToArrays()).Add("correction", Correction.ToArrays()).Add("calls", StoredTwin.ToArrays(Twins))
        .Add("tests", Tests.Select(test => test.ToRow()).ToArray()).AddOptional("drift", Drift)
        .Add("unwound", IsUnwound ? 1 : 0).Add("pursuit", Pursuit?.ToArrays() ?? new()).Add("failed", FailedCalls));

    /// <summary>The corrected model. Its variance is what the last held-out calls measured, the same everywhere.</summary>
    public CorrectedModel Model(WaveformSpace space) =>
        new(space, Correction with { Variance = LastTest.Waveform * LastTest.Waveform / 2 });
}
