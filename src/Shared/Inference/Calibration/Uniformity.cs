using MathNet.Numerics;

namespace Wavemend.Inference.Calibration;

/// <summary>A test of whether several sets of ranks are uniform on (0, 1).</summary>
/// <param name="PValues">The Kolmogorov–Smirnov p-value of each set.</param>
/// <param name="Combined">One p-value for all of them.</param>
internal sealed record Uniformity(double[] PValues, double Combined)
{
    /// <summary>The usual level of a probability–probability test.</summary>
    public const double Level = 0.01;

    /// <summary>Below this λ the p-value is 1 to ten digits, and the series converges slowly.</summary>
    private const double LeastLambda = 0.2;

    /// <summary>At the least λ the last term is e⁻⁷².</summary>
    private const int SeriesTerms = 30;

    public bool Passed => Combined > Level;

    /// <summary>Simes's (1986) rule, min(d·p₍ᵢ₎/i). Fisher's would fail one right study in ten on an EMRI's parameters.</summary>
    public static Uniformity OfCorrelated(IEnumerable<double[]> sets)
    {
        double[] each = [.. sets.Select(KolmogorovSmirnov)];
        return new(each, each.Order().Select((p, i) => each.Length * p / (i + 1)).Min());
    }

    /// <summary>Fisher's method: −2·Σln p is χ² with 2d degrees of freedom.</summary>
    public static Uniformity OfIndependent(IEnumerable<double[]> sets)
    {
        double[] each = [.. sets.Select(KolmogorovSmirnov)];
        return new(each, SpecialFunctions.GammaUpperRegularized(each.Length, -each.Sum(p => Math.Log(Math.Max(p, double.Epsilon)))));
    }

    /// <summary>Kolmogorov's limit, 2·Σ(−1)ᵏ⁻¹·e^(−2k²λ²), with Stephens's (1970) correction of λ for small samples.</summary>
    private static double KolmogorovSmirnov(double[] ranks)
    {
        double count = ranks.Length;
        var distance = ranks.Order().Select((rank, i) => Math.Max(rank - i / count, (i + 1) / count - rank)).Max();
        var lambda = distance * (Math.Sqrt(count) + 0.12 + 0.11 / Math.Sqrt(count));
        return lambda < LeastLambda
            ? 1
            : Math.Min(1, 2 * Enumerable.Range(1, SeriesTerms).Sum(k => (k % 2 == 1 ? 1 : -1) * Math.Exp(-2 * k * k * lambda * lambda)));
    }
}
