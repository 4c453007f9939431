using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Numerics;

public class LowRankBasisTests
{
    [Fact]
    public void Absorb_ManyBatchesOverEightDecades_KeepsEveryVectorWithinTheToleranceAtTheTrueRank()
    {
        var random = new RandomStream(1, "low rank");
        var sources = Tabulate(9, k => Math.Pow(10, 4 - k) * random.Gaussians(500));
        var vectors = Tabulate(60, _ => sources.Combination(random.Gaussians(sources.Length)));
        var basis = new LowRankBasis(new CpuDevice(), tolerance: 1e-5);

        var coordinates = vectors.Chunk(4).SelectMany(batch => basis.Absorb([.. batch.Select(vector => vector.ToArray())])).ToArray();

        Assert.Equal(sources.Length, basis.Directions.Count);
        Assert.All(
            vectors.Zip(coordinates),
            pair => Assert.InRange(basis.Directions.Combination(basis.Pad(pair.Second)).DistanceTo(pair.First), 0, 1e-5));
        Assert.All(
            basis.Directions.Index(),
            row => Assert.InRange(basis.Directions.Dots(row.Item).DistanceTo(new double[9].With(row.Index, 1)), 0, 1e-12));
    }

    [Fact]
    public void Absorb_VectorsBelowTheTolerance_AddsNothing()
    {
        var basis = new LowRankBasis(new CpuDevice(), tolerance: 0.1);

        Assert.All(basis.Absorb([new double[8], new double[8].With(3, 0.05)]), Assert.Empty);
    }
}
