using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>The term of a wave whose phase is Ψ = n·Φ_r + j·2γ + m·δ. Every mode has a mirror, with the opposite phase.</summary>
/// <param name="Radial">n: a harmonic's number, of either sign.</param>
/// <param name="Periapsis">j: −1, 0 or 1.</param>
/// <param name="Plane">m: −2 to 2.</param>
internal readonly record struct Mode(int Radial, int Periapsis, int Plane)
{
    /// <summary>How many modes share n and j.</summary>
    public const int FamilySize = 5;

    /// <summary>How many modes share |n|.</summary>
    public const int PerHarmonic = 2 * 3 * FamilySize;

    /// <summary>The modes are numbered by rising |n|, then by n, j and m.</summary>
    public static Mode Numbered(int index) => new(
        (index / PerHarmonic + 1) * (index % PerHarmonic < PerHarmonic / 2 ? -1 : 1), index / FamilySize % 3 - 1, index % FamilySize - 2);

    /// <summary>The number of a mode's mirror.</summary>
    public static int MirrorOf(int index) => index + PerHarmonic - 1 - 2 * (index % PerHarmonic);
}

/// <summary>A mode in two channels over one block: the parts of what multiplies e^(iΨ) in each, with the pass band's weight.</summary>
internal readonly record struct ModeTerm(Mode Mode, Cubic FirstRe, Cubic FirstIm, Cubic SecondRe, Cubic SecondIm);
