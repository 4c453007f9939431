using System.Numerics;
using Wavemend.Numerics;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>The draws from which random problems are made.</summary>
internal static class Chance
{
    public static double Between(this RandomStream random, double low, double high) => double.Lerp(low, high, random.Uniform());

    public static double LogBetween(this RandomStream random, double low, double high) => low * Math.Pow(high / low, random.Uniform());

    public static T Pick<T>(this RandomStream random, params T[] choices) => choices[random.Index(choices.Length)];

    public static double Sign(this RandomStream random) => random.Pick(-1, 1);

    public static bool Happens(this RandomStream random, double probability) => random.Uniform() < probability;

    /// <summary>Unit normal in each real number.</summary>
    public static Complex[] Noise(this RandomStream random, int bins) =>
        [.. random.Gaussians(2 * bins).Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
}
