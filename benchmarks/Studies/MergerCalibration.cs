using MathNet.Numerics.Statistics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Calibration;
using Wavemend.Fixtures;
using Wavemend.Fixtures.Ground;
using Wavemend.Inference.Calibration;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Benchmarks.Studies;

/// <summary>The tests of <c>calibrate</c> on simulated mergers with eleven parameters, chosen as a search would choose them.</summary>
/// <remarks>
/// Events are kept by the signal-to-noise ratio of their best fit to the data. Choosing by the true one would make right ranks uneven.
/// </remarks>
internal sealed class MergerCalibration : IBenchmark
{
    private const int Events = 50;
    private const double LeastSnr = 12, MostSnr = 40;

    /// <summary>Noise does not carry a source across this much.</summary>
    private const double Margin = 4;

    public string Name => "merger-calibration";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        var records = Enumerable.Range(101, int.MaxValue - 101)
            .Select(seed => (Seed: seed, Trial: GroundEvent.Make(seed, leastSnr: LeastSnr - Margin, mostSnr: MostSnr + Margin)))
            .Where(one => one.Trial.Space.Approximate.At(one.Trial.Job.Start).Norm is >= LeastSnr and <= MostSnr)
            .Take(Events)
            .Select(one => Analyse(one.Seed, one.Trial))
            .ToList();
        var summary = new CalibrationSummary([.. GroundModel.Parameters.Select(parameter => parameter.Name)], records);
        var table = new Table($"{Events} simulated mergers at a signal-to-noise ratio of {LeastSnr} to {MostSnr}.", "figure", "value");
        table.Row("trusted", summary.Trusted);
        table.Row("median accurate calls", records.Select(record => (double)record.AccurateCalls).Median());
        table.Row("corrected: p in the parameters", summary.Corrected!.Parameters.Combined);
        table.Row("corrected: p along the principal axes", summary.Corrected.Axes.Combined);
        table.Row("approximate: p in the parameters", summary.Approximate!.Parameters.Combined);
        table.Row("approximate: p along the principal axes", summary.Approximate.Axes.Combined);
        return table;
    }

    private static SourceRecord Analyse(int seed, Trial trial)
    {
        var outcome = trial.With(trial.Job.Settings with { Samples = 2000 }).Run();
        TruthRanks? Ranks(IReadOnlyList<double[]> samples) =>
            TruthRanks.Of([.. GroundModel.Parameters.Select(parameter => parameter.Prior)], samples, trial.Truth);
        Console.Error.WriteLine($"Seed {seed}: {outcome.Verdict} at SNR {outcome.Snr:F0} after {outcome.AccurateCalls} calls. "
            + (outcome.Verdict == Verdict.Trusted ? "" : outcome.Reason));
        return new(seed, new Dictionary<string, double>(), outcome.Snr, outcome.Verdict, outcome.Reason, outcome.AccurateCalls)
        {
            Corrected = Ranks(outcome.Samples),
            Approximate = Ranks(outcome.ApproximateSamples),
        };
    }
}
