using Wavemend.Benchmarks.Frame;
using Wavemend.Numerics;
using Wavemend.Numerics.Designs;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Benchmarks.Devices;

/// <summary>Only the shapes affect the times, so the weights and the basis are random.</summary>
internal sealed class PredictionBenchmark : IBenchmark
{
    private const int Points = 1600, Dimensions = 6, Length = 315_580, Batch = 64;

    /// <summary>
    /// The ranks that the paper's source needs in the second iteration, whose process is the one that is sampled, and in the
    /// first.
    /// </summary>
    private static readonly int[] Ranks = [20, 100];

    public string Name => "prediction";

    public Table Run(Peers peers)
    {
        var dense = peers.RunPython("Devices/dense_process.py", $"{Points}", $"{Length}", $"{Batch}");
        var table = new Table(
            $"Processor time for the mean and variance at one point, with N = {Points:N0} and waveforms of {Length:N0} numbers.",
            "rank", "how", "dense numpy, ms", "Wavemend, ms", "times faster");
        var (random, device) = (new RandomStream(0, "prediction"), new CpuDevice());
        var points = LatinHypercube.Plain(Points, Dimensions, 1.5, random);
        var kernel = SquaredExponential.WithLengths([.. Enumerable.Repeat(1.0, Dimensions)], nugget: 0.01);
        double[][] Draw(int rows, int length) => [.. Enumerable.Range(0, rows).Select(_ => random.Gaussians(length))];
        var waveforms = Draw(Batch, Length);
        foreach (var rank in Ranks)
        {
            var basis = Draw(rank, Length);
            using var predictor = new KernelPredictor(device, new KernelModel(kernel, points, Draw(rank, Points), Variance: 1));
            void InFull(int count) =>
                device.AddCombinations(waveforms[..count], [.. predictor.Predict(points[..count]).Select(at => at.Mean)], basis);

            var ours = Timing.Medians(() => InFull(1), () => InFull(Batch), () => predictor.Predict(points[..Batch]));
            void Row(string how, double theirs, double seconds) => table.Row(rank, how, 1e3 * theirs, 1e3 * seconds, theirs / seconds);
            Row("alone, the mean as a waveform", dense[0], ours[0]);
            Row($"in a batch of {Batch}, the mean as a waveform", dense[1], ours[1] / Batch);
            Row($"in a batch of {Batch}, the mean in its basis", dense[1], ours[2] / Batch);
        }

        return table;
    }
}
