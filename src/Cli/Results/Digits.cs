using System.Globalization;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Summaries;

namespace Wavemend.Cli.Results;

/// <summary>Numbers for people to read: as many digits as the uncertainty supports.</summary>
internal static class Digits
{
    /// <summary>Beyond these powers of ten, plain notation is mostly zeros.</summary>
    private const int SmallestPlainPower = -5, LargestPlainPower = 9;

    /// <summary>Enough to tell any two doubles apart.</summary>
    private const int MostDigits = 17;

    /// <summary>Two sides of an interval that differ by less than this share of it differ by sampling noise, and get one number.</summary>
    private const double Lopsidedness = 0.04;

    /// <summary>The value, down to the second significant digit of its uncertainty.</summary>
    public static string Measured(double value, double uncertainty) =>
        double.IsNormal(uncertainty) ? DownTo(value, PowerOfTen(uncertainty) - 1) : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The value, down to the digit that stands for this power of ten.</summary>
    public static string DownTo(double value, int lastPower)
    {
        if (!double.IsFinite(value))
        {
            return value.ToString(CultureInfo.InvariantCulture);
        }

        var power = value == 0 ? lastPower : Math.Max(PowerOfTen(value), lastPower);
        if (power is < SmallestPlainPower or > LargestPlainPower)
        {
            var decimals = Math.Min(power - lastPower, MostDigits - 1);
            var parts = value.ToString($"e{decimals}", CultureInfo.InvariantCulture).Split('e');
            return value == 0 ? "0" : $"{parts[0]}e{int.Parse(parts[1], CultureInfo.InvariantCulture)}";
        }

        var text = value.ToString($"F{Math.Clamp(-lastPower, 0, MostDigits - 1 - power)}", CultureInfo.InvariantCulture);
        return text.Any(digit => digit is >= '1' and <= '9') ? text : text.TrimStart('-');
    }

    /// <summary>Three significant digits, or all of a whole number.</summary>
    public static string Rough(double value) => Measured(value, Math.Abs(value) / 10);

    /// <summary>The median, then the distances to the ends of the 90% interval.</summary>
    public static string Interval(Marginal marginal, double uncertainty)
    {
        var (median, up, down) = (Measured(marginal.Median, uncertainty), marginal.High - marginal.Median, marginal.Median - marginal.Low);
        return Math.Abs(up - down) <= Lopsidedness * (up + down)
            ? $"{median} ±{Measured((up + down) / 2, uncertainty)}"
            : $"{median} +{Measured(up, uncertainty)} -{Measured(down, uncertainty)}";
    }

    /// <summary>A share of a posterior. One that is not quite all, or not quite nothing, does not read as if it were.</summary>
    public static string Share(double share) => share switch
    {
        0 => "0",
        < 1e-99 => "<1e-99",
        < 0.001 => share.ToString("0e0", CultureInfo.InvariantCulture),
        > 0.999 and < 1 => ">99.9%",
        _ => share.ToString("0.#%", CultureInfo.InvariantCulture),
    };

    /// <summary>What sets a parameter's digits. With several peaks that is the heaviest's width, not the distance between them.</summary>
    public static double Uncertainty(JobResult result, string parameter) =>
        (result.HasSeveralCorrectedPeaks ? result.Peaks![0].Parameters?[parameter] : result.Parameters[parameter].Corrected)?.Sigma ?? 0;

    /// <summary>Where a peak lies in one parameter, to the digits that the heaviest peak supports.</summary>
    public static string Place(double value, JobResult result, string parameter) =>
        result.Peaks?[0].Parameters?[parameter] is { } own ? Measured(value, 10 * own.Sigma) : Measured(value, Math.Abs(value) / 1e4);

    /// <summary>A distance in standard deviations.</summary>
    public static string Sigmas(double distance) => DownTo(distance, Math.Abs(distance) switch { < 1 => -2, < 100 => -1, _ => 0 }) + "σ";

    /// <summary>The same with its sign.</summary>
    public static string Shift(double distance) => Sigmas(distance) is var text && text[0] == '-' ? text : "+" + text;

    public static int PowerOfTen(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
