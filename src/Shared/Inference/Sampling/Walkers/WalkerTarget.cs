using MathNet.Numerics.LinearAlgebra;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>A point in the peak's frame, with the posterior's log-density there.</summary>
/// <param name="Slopes">U = J(h − x): how far the waveform is from the data along each of the peak's tangents.</param>
internal sealed record Walker(double[] Z, double LogDensity, double[] Slopes);

/// <summary>A posterior in the coordinates z of its peak's frame, from true calls of the approximate model.</summary>
internal sealed class WalkerTarget
{
    /// <summary>Waveforms that share one pass over the stored vectors. It is fixed so that threads cannot change a sum.</summary>
    private const int BatchSize = 4;

    private readonly IReadOnlyList<double[]> lenses;
    private readonly double[][] tangentsOnBasis;
    private readonly double[] tangentsOnData;
    private readonly Matrix<double> priorStiffness;
    private int calls;
    private int failures;

    public WalkerTarget(Posterior posterior)
    {
        Posterior = posterior;
        lenses = [.. posterior.Lenses, .. posterior.Peak.Tangents];
        tangentsOnBasis = posterior.Model.Space.Device.InnerProducts(posterior.Peak.Tangents, posterior.Model.Correction.Basis);
        tangentsOnData = posterior.Peak.Tangents.Dots(posterior.Data);
        priorStiffness = posterior.Peak.Frame.Stiffness(posterior.Parameters.PriorSigmas);
    }

    public Posterior Posterior { get; }

    public int Dimension => Posterior.Parameters.Dimension;

    /// <summary>The share of the calls so far at which the model had no waveform. Such points count as impossible.</summary>
    public double FailedShare => failures / Math.Max(calls, 1.0);

    public double[] Parameters(double[] z) => Posterior.Peak.Centre + Posterior.Peak.Frame.Axes * z;

    public double[] Coordinates(double[] parameters) => Posterior.Peak.Frame.Inverse * (parameters - Posterior.Peak.Centre);

    public Walker[] Score(IReadOnlyList<double[]> points) =>
        [.. Threads.Map([.. points.Chunk(BatchSize)], ScoreBatch).SelectMany(batch => batch)];

    private Walker[] ScoreBatch(double[][] points)
    {
        Walker[] walkers = [.. points.Select(z => new Walker(z, double.NegativeInfinity, []))];
        var possible = points
            .Select((z, index) => (Index: index, Waveform: TwinWaveform(Parameters(z))!))
            .Where(call => call.Waveform is not null)
            .ToArray();
        var products = Posterior.Model.Space.Device.InnerProducts([.. possible.Select(call => call.Waveform)], lenses);
        foreach (var ((index, waveform), lensed) in possible.Zip(products))
        {
            var z = points[index];
            var (logDensity, weights) =
                Posterior.LogDensity(Parameters(z), waveform.SquaredDistanceTo(Posterior.Data), lensed[..^Dimension]);
            walkers[index] = new Walker(
                z, logDensity, lensed[^Dimension..] + tangentsOnBasis.Dots(weights) - tangentsOnData + priorStiffness * z);
        }

        return walkers;
    }

    private double[]? TwinWaveform(double[] point)
    {
        if (!Posterior.Supports(point)
            || Posterior.Model.Correction.Twin(point) is var twin && !Posterior.Parameters.Valid.Contains(twin))
        {
            return null;
        }

        var waveform = Posterior.Model.Space.Approximate.TryAt(twin);
        Interlocked.Increment(ref calls);
        Interlocked.Add(ref failures, waveform is null ? 1 : 0);
        return waveform;
    }
}
