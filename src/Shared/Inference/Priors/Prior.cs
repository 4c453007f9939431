using MathNet.Numerics.Distributions;

namespace Wavemend.Inference.Priors;

/// <summary>The prior of one parameter: a normalised density on a finite interval. Callers check the interval first.</summary>
internal abstract record Prior(double Low, double High)
{
    /// <summary>The log of the density at a value inside the interval.</summary>
    public abstract double LogDensity(double value);

    /// <summary>The value below which this fraction of the prior lies.</summary>
    public abstract double Quantile(double fraction);
}

internal record UniformPrior(double Low, double High) : Prior(Low, High)
{
    public override double LogDensity(double value) => -Math.Log(High - Low);

    public override double Quantile(double fraction) => Low + fraction * (High - Low);
}

/// <summary>Uniform over one whole period of the waveform. A posterior may wrap from one end to the other.</summary>
internal sealed record PeriodicPrior(double Low, double High) : UniformPrior(Low, High);

/// <summary>Density ∝ 1/x, for 0 &lt; low &lt; high.</summary>
internal sealed record LogUniformPrior(double Low, double High) : Prior(Low, High)
{
    public override double LogDensity(double value) => -Math.Log(value * Math.Log(High / Low));

    public override double Quantile(double fraction) => Low * Math.Pow(High / Low, fraction);
}

/// <summary>Density ∝ sin x within [0, π]: the polar angle of an isotropic direction.</summary>
internal sealed record SinePrior(double Low, double High) : Prior(Low, High)
{
    public override double LogDensity(double value) => Math.Log(Math.Sin(value) / (Math.Cos(Low) - Math.Cos(High)));

    public override double Quantile(double fraction) => Math.Acos(double.Lerp(Math.Cos(Low), Math.Cos(High), fraction));
}

/// <summary>Density ∝ cos x within [−π/2, π/2]: the latitude of an isotropic direction.</summary>
internal sealed record CosinePrior(double Low, double High) : Prior(Low, High)
{
    public override double LogDensity(double value) => Math.Log(Math.Cos(value) / (Math.Sin(High) - Math.Sin(Low)));

    public override double Quantile(double fraction) => Math.Asin(double.Lerp(Math.Sin(Low), Math.Sin(High), fraction));
}

/// <summary>A normal distribution, cut to the interval.</summary>
internal sealed record NormalPrior(double Mean, double Sigma, double Low, double High) : Prior(Low, High)
{
    /// <summary>Beyond this many σ the density is below e⁻⁸⁰⁰, which is zero in double precision.</summary>
    private const double ReachSigmas = 40;

    private readonly double logMass = Math.Log(Normal.CDF(Mean, Sigma, High) - Normal.CDF(Mean, Sigma, Low));

    /// <summary>The normal distribution within a valid range, whose ends may be infinite.</summary>
    public static NormalPrior Within(double mean, double sigma, double validLow, double validHigh) =>
        new(mean, sigma, Math.Max(validLow, mean - ReachSigmas * sigma), Math.Min(validHigh, mean + ReachSigmas * sigma));

    public override double LogDensity(double value) => Normal.PDFLn(Mean, Sigma, value) - logMass;

    public override double Quantile(double fraction) => Math.Clamp(
        Normal.InvCDF(Mean, Sigma, double.Lerp(Normal.CDF(Mean, Sigma, Low), Normal.CDF(Mean, Sigma, High), fraction)), Low, High);
}
