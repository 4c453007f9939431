using MathNet.Numerics;

namespace Wavemend.Inference.Priors;

/// <summary>Density ∝ x^index, for 0 ≤ low &lt; high. A negative index needs a low end above 0.</summary>
internal sealed record PowerLawPrior(double Low, double High, double Index) : Prior(Low, High)
{
    /// <summary>The end that holds more mass. Measured from it, no power overflows.</summary>
    private double Heavy => Power > 0 ? High : Low;

    private double Power => Index + 1;

    /// <summary>1 − (light end/heavy end)^power, without cancellation near the index −1.</summary>
    private double Span => Low == 0 ? 1 : -SpecialFunctions.Expm1(-Math.Abs(Power) * Math.Log(High / Low));

    public override double LogDensity(double value) => (Index == 0 ? 0 : Index * Math.Log(value / Heavy))
        - Math.Log(Heavy * (Power == 0 ? Math.Log(High / Low) : Span / Math.Abs(Power)));

    public override double Quantile(double fraction) => Math.Clamp(
        Heavy * Math.Exp(Power == 0
            ? fraction * Math.Log(High / Low)
            : SpecialFunctions.Log1p(-Span * (Power > 0 ? 1 - fraction : fraction)) / Power),
        Low,
        High);
}
