using Wavemend.Cli.Simulation;
using Wavemend.Inference.Calibration;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Steps;

namespace Wavemend.Cli.Calibration;

/// <summary>One source of a calibration, exactly as <c>simulate</c> and then <c>infer</c> would treat it.</summary>
internal static class SourceAnalysis
{
    /// <param name="folder">Where the accurate calls are kept, so that an interrupted source repeats none.</param>
    public static SourceRecord Run(Study study, int number, ModelCatalogue catalogue, string folder, Workbench bench)
    {
        var source = study.Source(number);
        try
        {
            var simulated = SimulatedSource.Make(source, study.Recording, catalogue, bench);
            var job = new LocalJob(simulated.Data, simulated.Candidate, catalogue);
            using var state = new ResumeFolder(folder);
            var (_, outcome) = job.Run(state, bench);

            TruthRanks? Ranks(IReadOnlyList<double[]> samples) =>
                TruthRanks.Of(
                    [.. study.Parameters.Select(p => p.Prior)], samples, [.. study.Parameters.Select(p => source.Estimate[p.Name])]);
            return new(number, source.Estimate, simulated.Snr, outcome.Verdict, outcome.Reason, outcome.AccurateCalls)
            {
                Sampler = outcome.Sampler,
                Corrected = Ranks(outcome.Samples),
                Approximate = Ranks(outcome.ApproximateSamples),
            };
        }
        catch (Exception fault) when (RecipeSteps.EndsJob(fault) && !IsInTheStudy(fault, source.Estimate))
        {
            bench.Cancellation.ThrowIfCancellationRequested();
            return new(
                number,
                source.Estimate,
                Snr: null,
                Verdict.Failed,
                $"The source could not be simulated. {fault.Message}",
                AccurateCalls: 0);
        }
    }

    /// <summary>Bad input that names no drawn parameter is a fault in the user's study, and every source would have it.</summary>
    private static bool IsInTheStudy(Exception fault, IReadOnlyDictionary<string, double> drawn) =>
        fault is InvalidInputException input && !input.Faults.Any(one => drawn.ContainsKey(one.Field.Split('.')[^1]));
}
