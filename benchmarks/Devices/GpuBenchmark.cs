using System.Diagnostics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Numerics;
using Wavemend.Numerics.Designs;
using Wavemend.Numerics.Devices;
using Wavemend.Numerics.Regression;

namespace Wavemend.Benchmarks.Devices;

/// <summary>The heavy steps of the paper's recipe on the GPU that <c>auto</c> takes, beside all the processor's cores.</summary>
internal sealed class GpuBenchmark : IBenchmark
{
    private const int Points = 4096, Dimensions = 6, Rounds = 5;

    /// <summary>The recipe's default limit on the rank, the differences that it compresses at a time, and the paper's waveforms.</summary>
    private const int Rank = 400, Batch = 64, WaveformLength = 315_580;

    private readonly RandomStream random = new(0, "gpu");

    public string Name => "gpu";

    public string Page => "devices.md";

    public Table Run(Peers peers)
    {
        using var gpu = ComputeDevices.Open(DeviceChoice.Auto, Console.Error.WriteLine);
        if (gpu is CpuDevice)
        {
            throw new PeerException("This machine has no GPU that works. See 'wavemend devices'.");
        }

        var table = new Table(
            $"Seconds on the clock, median of {Rounds}: '{gpu.Name}' beside {Environment.ProcessorCount} cores of the same machine.",
            "work", "processor", "GPU", "ratio");
        void Compare(string work, Func<IComputeDevice, double> seconds)
        {
            var (onCpu, onGpu) = (seconds(new CpuDevice()), seconds(gpu));
            table.Row(work, onCpu, onGpu, onCpu / onGpu);
        }

        var points = LatinHypercube.Plain(Points, Dimensions, 1.5, random);
        var kernel = SquaredExponential.WithLengths([.. Enumerable.Repeat(1.0, Dimensions)], nugget: 0.01);
        foreach (var rank in new[] { Rank, Points })
        {
            var outputs = Draw(Points, rank);
            Compare($"training step, N = {Points:N0}, rank {rank:N0}", device =>
            {
                using var hyperlikelihood = new Hyperlikelihood(device, points, outputs, LinearSolver.Cholesky);
                return Median(() => hyperlikelihood.At(kernel));
            });
        }

        var model = new KernelModel(kernel, points, Draw(Rank, Points), 1);
        var queries = Draw(Batch, Dimensions);
        Compare($"mean and variance at {Batch} points, N = {Points:N0}", device =>
        {
            using var predictor = new KernelPredictor(device, model);
            return Median(() => predictor.Predict(queries));
        });

        var (waveforms, basis, weights) = (Draw(Batch, WaveformLength), Draw(2 * Batch, WaveformLength), Draw(Batch, 2 * Batch));
        Compare($"inner products of {Batch} waveforms with {2 * Batch}", device => Median(() => device.InnerProducts(waveforms, basis)));
        Compare(
            $"{Batch} combinations of {2 * Batch} waveforms", device => Median(() => device.AddCombinations(waveforms, weights, basis)));
        return table;
    }

    /// <summary>Every step ends by reading its answer, so the clock covers all of the GPU's work. The first run is not counted.</summary>
    private static double Median(Action work)
    {
        work();
        var seconds = new double[Rounds];
        for (var round = 0; round < Rounds; round++)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            seconds[round] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return seconds.Order().ElementAt(Rounds / 2);
    }

    private double[][] Draw(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => random.Gaussians(columns))];
}
