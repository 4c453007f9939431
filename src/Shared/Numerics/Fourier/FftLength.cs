using System.Numerics;

namespace Wavemend.Numerics.Fourier;

/// <summary>The lengths that <see cref="Fft{T}"/> takes. They are the same for every vector width.</summary>
internal static class FftLength
{
    /// <summary>The most lanes that a vector has.</summary>
    private const int Multiple = 8;

    /// <summary>Passes of radix 3 and 5 are the slower ones, so a chosen length has at most two. It is then at most 20% too long.</summary>
    private static readonly int[] OddFactors = [1, 3, 5, 9, 15, 25];

    public static bool IsSupported(int length) =>
        length > 0 && length % Multiple == 0 && Radices(length).Aggregate(1, (product, radix) => product * radix) == length;

    /// <summary>The shortest fast length that is at least <paramref name="least"/>.</summary>
    public static int AtLeast(int least) =>
        OddFactors.Min(odd => checked(odd * Math.Max(Multiple, (int)BitOperations.RoundUpToPowerOf2((uint)((least + odd - 1) / odd)))));

    /// <summary>The factors 2 to 5 of a length, in the order of their passes. The short passes at the end get the fastest radix.</summary>
    public static List<int> Radices(int length)
    {
        List<int> radices = [];
        foreach (var radix in (ReadOnlySpan<int>)[4, 2, 3, 5])
        {
            for (; length % radix == 0; length /= radix)
            {
                radices.Insert(0, radix);
            }
        }

        return radices;
    }
}
