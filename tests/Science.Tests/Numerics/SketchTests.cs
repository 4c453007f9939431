using MathNet.Numerics.Statistics;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Numerics;

public class SketchTests
{
    private const int Length = 4 * Sketch.Buckets + 123;

    private readonly RandomStream random = new(0, "sketch");

    [Fact]
    public void Of_OneVectorInTheChosenSpan_KeepsTheProductExactly()
    {
        var (a, b, other) = (1e4 * random.Gaussians(Length), 1e-3 * random.Gaussians(Length), random.Gaussians(Length));
        var sketch = new Sketch([a, b, a + b, new double[Length]], new CpuDevice());
        var inSpan = 1e-4 * a - 500 * b;

        var sketches = sketch.Of([inSpan, other]);

        Assert.Equal(inSpan.Dot(other), sketches[0].Dot(sketches[1]), 1e-9 * inSpan.Norm * other.Norm);
        Assert.InRange(sketches[0].Length, 1, Sketch.Buckets + 4);
    }

    [Theory]
    [InlineData(Length)] // spread over the band
    [InlineData(200)] // the same narrow line in every run, which a plain fold would lay on top of itself
    public void Of_OtherVectors_KeepsTheirProductsWithinTheStatedError(int width)
    {
        var sketch = new Sketch([random.Gaussians(Length)], new CpuDevice());
        double[] Draw() => [.. random.Gaussians(Length).Select((value, i) => i % Sketch.Buckets < width ? value : 0)];

        var errors = Tabulate(60, _ =>
        {
            var (u, w) = (Draw(), Draw());
            var sketches = sketch.Of([u, u + w]);
            return (sketches[0].Dot(sketches[1]) - u.Dot(u + w)) / (u.Norm * (u + w).Norm);
        });

        Assert.InRange(errors.RootMeanSquare(), 0, Sketch.Error);
        Assert.Equal(0, errors.Mean(), 3 * Sketch.Error / Math.Sqrt(errors.Length));
    }

    [Fact]
    public void Of_ChosenVectorsThatDifferByRounding_GivesTheSameSketch()
    {
        var basis = new LowRankBasis(new CpuDevice(), 1e-9);
        basis.Absorb(Tabulate(3, _ => random.Gaussians(Length)));
        var vector = basis.Directions.Combination([1, 2, 3]) + 1e-3 * random.Gaussians(Length);
        double[] Sketched() =>
            new Sketch([.. basis.Directions.Select(axis => axis + 1e-14 * random.Gaussians(Length))], new CpuDevice()).Of([vector])[0];

        Assert.Equal(0, Sketched().DistanceTo(Sketched()), 1e-8);
    }

    [Fact]
    public void Of_ShortVector_IsACopyOfIt()
    {
        var vector = random.Gaussians(Sketch.Buckets);

        var kept = new Sketch([random.Gaussians(Sketch.Buckets)], new CpuDevice()).Of([vector])[0];

        Assert.Equal(vector, kept);
        Assert.NotSame(vector, kept);
    }
}
