namespace Wavemend.Waveforms.Signals;

/// <summary>The Michelson channels X, Y and Z share their noise. For equal arms, their combinations A, E and T do not.</summary>
internal static class TdiChannels
{
    /// <summary>The units of the built-in model and noise curves.</summary>
    public const string Units = "fractional-frequency";

    public static IReadOnlyList<string> Correlated { get; } = ["X", "Y", "Z"];

    public static IReadOnlyList<string> Independent { get; } = ["A", "E", "T"];

    /// <summary>What the built-in model and noise curves of TDI declare that they measure.</summary>
    public static string Observable(int? generation) => $"tdi{generation}/{Units}";

    /// <summary>Overwrites X, Y, Z with A = (Z − X)/√2, E = (X − 2Y + Z)/√6 and T = (X + Y + Z)/√3, in time or in frequency.</summary>
    public static void ToAet(Span<double> x, Span<double> y, Span<double> z)
    {
        for (var i = 0; i < x.Length; i++)
        {
            (x[i], y[i], z[i]) =
                ((z[i] - x[i]) / Math.Sqrt(2), (x[i] - 2 * y[i] + z[i]) / Math.Sqrt(6), (x[i] + y[i] + z[i]) / Math.Sqrt(3));
        }
    }
}
