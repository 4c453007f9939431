using System.Globalization;

namespace Wavemend.Observations;

/// <summary>How far the numbers of an axis may lie from the values that they stand for.</summary>
internal static class Rounding
{
    /// <summary>A round number that luck would put in its interval less often than this is taken as meant.</summary>
    public const double RareChance = 1e-3;

    private const int RoundTripDigits = 17;

    /// <summary>A single-precision number prints with more digits than this once it has become a double.</summary>
    private const int SingleDigits = 9;

    /// <summary>The relative errors of arithmetic, from one division up to a step added a million times.</summary>
    public static IReadOnlyList<double> OfArithmetic { get; } = [5e-16, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10];

    /// <summary>Half a unit in the last place that these numbers were printed or stored with, as a function of the number.</summary>
    public static Func<double, double> OfPrinting(double[] values)
    {
        var (digits, lastPlace) = (1, 0);
        foreach (var value in values.Where(value => value != 0))
        {
            var used = Digits(value);
            (digits, lastPlace) = (Math.Max(digits, used), Math.Min(lastPlace, Exponent(value) - used + 1));
        }

        var isSingle = digits > SingleDigits && Array.TrueForAll(values, value => (float)value == value);
        return value => OfArithmetic[0] * Math.Abs(value) + (isSingle
            ? Math.ScaleB(1, Math.ILogB(value) - 24)
            : Math.Pow(10, value == 0 ? lastPlace : Math.Max(lastPlace, Exponent(value) - digits + 1)) / 2);
    }

    /// <summary>
    /// The number with the fewest digits in an interval above 0, and the chance that so short a number lies there by luck.
    /// </summary>
    public static (double Value, double Chance) Simplest(double low, double high)
    {
        var middle = (low + high) / 2;
        var digits = Enumerable.Range(1, RoundTripDigits)
            .First(count => Round(middle, count) is var value && value >= low && value <= high);
        return (Round(middle, digits), (high - low) / Math.Pow(10, Exponent(middle) - digits + 1));
    }

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static int Digits(double value) =>
        value.ToString(CultureInfo.InvariantCulture).Split('E')[0].Replace(".", "", StringComparison.Ordinal).Trim('-', '0').Length;

    private static double Round(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
