using System.Numerics;
using Wavemend.Inference.Jobs;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>The one parameter x that gives a problem its peaks or its tail. <see cref="RandomProblem"/> adds all the rest.</summary>
/// <param name="Peaks">Values of x near which there are peaks. The first is the truth.</param>
internal sealed record Feature(Band Band, FreeParameter Parameter, double[] Peaks, string Detail)
{
    /// <summary>How many σ the waveform lies from the truth's, along the main direction: the band's phase of degree 1.</summary>
    public Func<double, double> Distance { get; init; } = _ => 0;

    /// <summary>The same along a second direction, which no other parameter can absorb. It takes x and "is accurate".</summary>
    public Func<double, bool, double> Mismatch { get; init; } = (_, _) => 0;

    /// <summary>From −1 to 1, and 0 at the truth: how far x drags the best value of another parameter along.</summary>
    public Func<double, double> Bend { get; init; } = _ => 0;

    /// <summary>The waveform before those changes, in a new array. It takes x and "is accurate". Null means the band's signal.</summary>
    public Func<double, bool, Complex[]> Signal { get; init; }

    /// <summary>Whether an overall phase may be a parameter too.</summary>
    public bool AllowsPhase { get; init; } = true;
}
