using System.Diagnostics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Numerics;
using Wavemend.Numerics.Designs;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Benchmarks.Devices;

internal sealed class HyperlikelihoodBenchmark : IBenchmark
{
    private const int Points = 4096, Dimensions = 6, Rounds = 3;

    public string Name => "hyperlikelihood";

    public Table Run(Peers peers)
    {
        var random = new RandomStream(0, "hyperlikelihood");
        var points = LatinHypercube.Plain(Points, Dimensions, 1.5, random);
        var kernel = SquaredExponential.WithLengths([.. Enumerable.Repeat(1.0, Dimensions)], nugget: 0.01);
        var table = new Table(
            $"One step of training at N = {Points:N0}, value and gradient, best of {Rounds}. The paper reports 3.5 s on a GPU.",
            "rank of the differences", "processor s", "clock s");

        // The recipe's default limit on the rank, and no compression at all.
        foreach (var rank in new[] { 400, Points })
        {
            double[][] outputs = [.. random.Gaussians(Points * rank).Chunk(rank)];
            using var hyperlikelihood = new Hyperlikelihood(new CpuDevice(), points, outputs, LinearSolver.Cholesky);
            var times = Enumerable.Range(0, Rounds).Select(_ =>
            {
                var start = Stopwatch.GetTimestamp();
                return (Processor: Timing.Once(() => hyperlikelihood.At(kernel)), Clock: Stopwatch.GetElapsedTime(start).TotalSeconds);
            }).ToArray();
            table.Row(rank, times.Min(time => time.Processor), times.Min(time => time.Clock));
        }

        return table;
    }
}
