using Wavemend.Cli.Pipeline;
using Wavemend.Cli.Results;
using Wavemend.Cli.Simulation;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Models;

namespace Wavemend.Cli.Operations;

/// <summary>A small job whose answer is known: an inspiral without noise, seen through a slightly wrong model.</summary>
internal static class CanaryJob
{
    private const double DurationSeconds = 1e5;

    /// <summary>Without noise the posterior is centred on the truth, up to its slight skew. The uncorrected one is many σ away.</summary>
    private const double ToleranceSigmas = 0.25;

    /// <summary>The step between doubles near 1. The largest run moves the estimate by 5 parts in ten million.</summary>
    private const double Nudge = 1.0 / (1L << 52);

    private static ReadOnlySpan<byte> Source => """
        {
          "id": "canary",
          "approximate": { "model": "inspiral-spa", "options": { "tail_weight": 0.99 } },
          "accurate": { "model": "inspiral-spa" },
          "estimate": { "chirp_mass": 1e5, "eta": 0.16, "dist": 20 },
          "fixed": { "time": 9e4, "phase": 2 },
          "band_hz": [0.002, 0.008],
          "samples": 2000
        }
        """u8;

    public static Parcel Make()
    {
        using var catalogue = new ModelCatalogue();
        var bench = Workbench.Local(new CpuDevice());
        var source = SimulatedSource.Make(CandidateReader.Read(Source.ToArray()), new(DurationSeconds, HasNoise: false), catalogue, bench);
        return Parcel.Of(source.Data, Anew(source.Candidate, Random.Shared.Next()), name: null, catalogue);
    }

    /// <summary>
    /// The same work under a new id, with the estimate's last digits changed, or the store would have the result or the calls.
    /// </summary>
    public static Candidate Anew(Candidate candidate, int run) => candidate with
    {
        Run = run,
        Estimate = candidate.Estimate.ToDictionary(entry => entry.Key, entry => entry.Value * (1 + run * Nudge)),
    };

    /// <summary>Null if the result is right.</summary>
    public static string? FaultOf(JobResult result)
    {
        if (result.Verdict != Verdict.Trusted)
        {
            return $"it ended {Wording.Name(result.Verdict)}. {result.Reason}";
        }

        return result.Parameters.FirstOrDefault(parameter => !IsRight(parameter.Value)) is ({ } name, var wrong)
            ? $"{name} came out as {wrong.Corrected?.Median} ± {wrong.Corrected?.Sigma}, and the truth is {wrong.Truth}."
            : null;
    }

    private static bool IsRight(ParameterResult parameter) =>
        parameter is { Corrected: { } found, Truth: { } truth } && Math.Abs(found.Median - truth) < ToleranceSigmas * found.Sigma;
}
