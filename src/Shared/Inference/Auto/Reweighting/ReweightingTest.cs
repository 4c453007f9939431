using Wavemend.Inference.Checks;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>How well a correction foresaw the likelihood at a batch of accurate calls that it had not learned from.</summary>
/// <remarks>
/// The batch is a weighted sample of the corrected posterior. The true likelihoods reweight it to the accurate one, and the divergence
/// between those two sets of weights estimates that between the posteriors. No marginal can differ by more.
/// </remarks>
/// <param name="Spent">The job's calls before the batch.</param>
/// <param name="Divergence">Jensen–Shannon, in nat.</param>
/// <param name="EvidenceError">The log of the accurate evidence over the corrected one.</param>
/// <param name="Waveform">The weighted rms of |H − h|.</param>
internal sealed record ReweightingTest(int Spent, int Calls, double Divergence, double EvidenceError, double Waveform)
{
    /// <summary>A batch of fewer calls could miss a region that holds a twentieth of the mass.</summary>
    public const int LeastCalls = 60;

    /// <summary>Errors in ln L that scatter by 0.28 reach it. See "Broad posteriors" in docs/validation.md.</summary>
    private const double Limit = 0.01;

    /// <summary>The divergence falls about as this power of the calls, on GW150914 and on simulated mergers.</summary>
    private const double Learning = 1.3;

    public static ReweightingTest None { get; } = new(0, 0, double.NaN, 0, double.PositiveInfinity);

    /// <summary>About how many calls the job will have made when a test passes.</summary>
    public double ExpectedCalls => 1.5 * Math.Max(Spent, LeastCalls) * Math.Pow(Math.Max(1, Divergence / Limit), 1 / Learning);

    public Finding Finding => new(
        new SelfCheck(
            "reweighting_error",
            Calls < LeastCalls ? double.NaN : Divergence,
            Limit,
            "The Jensen–Shannon divergence from the accurate posterior, over all parameters together, as held-out calls estimate it."),
        Calls < LeastCalls
            ? $"The correction was tested on {Calls} held-out calls, and a test takes {LeastCalls}."
            : $"Held-out accurate calls put the posterior {Divergence:G2} from the accurate one, and the limit is {Limit}.");

    /// <param name="calls">For each: its weight in the corrected posterior, its true ln L less the foreseen one, and |H − h|².</param>
    public static ReweightingTest Of(int spent, IReadOnlyList<(double Weight, double Error, double Power)> calls)
    {
        if (!calls.Any(call => call.Weight > 0))
        {
            return None with { Spent = spent };
        }

        var foreseen = new ImportanceWeights([.. calls.Select(call => Math.Log(call.Weight))]);
        var found = new ImportanceWeights([.. calls.Select(call => Math.Log(call.Weight) + call.Error)]);
        static double Term(double own, double other) => own > 0 ? own * Math.Log(2 * own / (own + other)) / 2 : 0;
        return new(
            spent,
            calls.Count(call => call.Weight > 0),
            foreseen.Shares.Zip(found.Shares, (p, q) => Term(p, q) + Term(q, p)).Sum(),
            found.LogSum - foreseen.LogSum,
            Math.Sqrt(foreseen.Shares.Dot([.. calls.Select(call => call.Power)])));
    }

    public static ReweightingTest From(double[] row) => new((int)row[0], (int)row[1], row[2], row[3], row[4]);

    public double[] ToRow() => [Spent, Calls, Divergence, EvidenceError, Waveform];
}
