namespace Wavemend.Inference.Paper;

internal enum LikelihoodKind
{
    /// <summary>−½(R + 𝒩σ²)/(1 + σ²) − ln(1 + σ²): the paper's own (Sec. III E).</summary>
    NoiseCorrected,

    /// <summary>−½R: the corrected waveform, taken at its word.</summary>
    Standard,

    /// <summary>−½R/(1 + σ²) − ln(1 + σ²), of Moore and Gair (2014). In noise it is driven to wherever σ² is largest.</summary>
    Base,

    /// <summary>The base likelihood with γσ² for σ², of Chua et al. (2020).</summary>
    GammaScaled,
}

/// <summary>ln L from the residual power R = ⟨x − h|x − h⟩ of the corrected waveform and the process's variance σ².</summary>
/// <remarks>Liu, Li and Chua (arXiv:2307.07233). They count a waveform as two numbers, so there is no ½ before the logarithm.</remarks>
/// <param name="NoisePower">𝒩.</param>
/// <param name="Gamma">γ: the mean power of the waveform differences over that of the noise.</param>
internal sealed record MarginalisedLikelihood(LikelihoodKind Kind, double NoisePower, double Gamma)
{
    public double Log(double residualPower, double variance) => Kind switch
    {
        LikelihoodKind.NoiseCorrected => Marginalised(residualPower + NoisePower * variance, variance),
        LikelihoodKind.Base => Marginalised(residualPower, variance),
        LikelihoodKind.GammaScaled => Marginalised(residualPower, Gamma * variance),
        _ => Marginalised(residualPower, 0),
    };

    private static double Marginalised(double power, double variance) => -power / (2 * (1 + variance)) - Math.Log(1 + variance);
}
