using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Search;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Inference;

public class ImagesTests
{
    private static readonly double[] Point = [1, 1, 1, 1, 1, 1];

    private static readonly ParameterSpace Phases = new(
        [.. Point.Select((_, j) => new FreeParameter(new ModelParameter($"phase {j}", 0, Math.Tau), new PeriodicPrior(0, Math.Tau)))]);

    [Fact]
    public void Affordable_ShortWaveforms_GetEveryMap() =>
        Assert.Equal(Places(Images.Of(Point, Phases)), Places(Images.Affordable(Point, Phases, 100_000)));

    [Fact]
    public void Affordable_LongWaveforms_KeepEveryMixOfHalfTurnsAndEverySingleMove()
    {
        var images = Images.Affordable(Point, Phases, 2_500_000).ConvertAll(map => map.Map(Point));

        Assert.Equal(800, images.DistinctBy(image => string.Join(' ', image)).Count());
        Assert.Equal(63, images.Count(image => image.All(value => value is 1 or 1 + Math.PI)));
        Assert.Equal(6 * 7, images.Count(image => image.Count(value => value != 1) == 1));
    }

    private static List<double[]> Places(List<ImageMap> maps) => maps.ConvertAll(map => map.Map(Point));
}
