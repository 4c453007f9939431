namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The three sums over harmonics that make up a waveform, before the periapsis' precession is applied.</summary>
internal enum HarmonicSum
{
    /// <summary>e^(−2iγ)·W/2.</summary>
    W,

    /// <summary>e^(2iγ)·W*/2.</summary>
    ConjugateW,
    C,
}

/// <summary>One term of a sum: amplitude · e^(ix_n), or amplitude · e^(−ix_n) if it is conjugate.</summary>
/// <param name="Harmonic">n.</param>
/// <param name="Amplitude">It includes the pass band's weight.</param>
internal readonly record struct Term(int Harmonic, HarmonicSum Sum, bool IsConjugate, Cubic Amplitude);
