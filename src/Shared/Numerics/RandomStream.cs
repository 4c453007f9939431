using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Wavemend.Numerics;

/// <summary>Seeded random numbers. Each purpose has a stream of its own, so a step draws the same numbers wherever it runs.</summary>
/// <remarks>Not thread-safe: draw first, then hand the numbers to a parallel loop.</remarks>
internal sealed class RandomStream
{
    private readonly string name;
    private readonly Xoshiro256StarStar source;

    public RandomStream(long seed, string purpose)
        : this(FormattableString.Invariant($"{seed}/{purpose}"))
    {
    }

    private RandomStream(string name)
    {
        this.name = name;
        source = new(BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name))), threadSafe: false);
    }

    /// <summary>A stream for a part of this purpose. Drawing from it leaves this one as it is.</summary>
    public RandomStream Branch(string part) => new($"{name}/{part}");

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => source.NextDouble();

    /// <summary>Uniform on 0 … count − 1.</summary>
    public int Index(int count) => source.Next(count);

    public double Gaussian() => Normal.Sample(source, 0, 1);

    public double[] Gaussians(int count)
    {
        var values = new double[count];
        Normal.Samples(source, values, 0, 1);
        return values;
    }

    public double ChiSquare(double degrees) => ChiSquared.Sample(source, degrees);

    public void Shuffle<T>(Span<T> items) => source.Shuffle(items);
}
