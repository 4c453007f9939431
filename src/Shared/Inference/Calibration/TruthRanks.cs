using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;

namespace Wavemend.Inference.Calibration;

/// <summary>
/// The share of a posterior that lies below the truth. Over sources drawn from the prior, a right posterior makes each uniform.
/// </summary>
/// <param name="Parameters">For each parameter.</param>
/// <param name="Axes">Along each of the posterior's own principal axes, widest first.</param>
internal sealed record TruthRanks(double[] Parameters, double[] Axes)
{
    /// <summary>Null if the samples are missing or do not spread in every direction.</summary>
    public static TruthRanks? Of(IReadOnlyList<Prior> priors, IReadOnlyList<double[]> samples, double[] truth)
    {
        if (samples.Count == 0)
        {
            return null;
        }

        var posterior = PosteriorPair.Of(priors, samples, [], truth.Select(value => (double?)value));
        return PrincipalAxes.Of(posterior.Corrected) is { } axes ? new(Ranks(posterior), Ranks(posterior.Along(axes))) : null;
    }

    private static double[] Ranks(PosteriorPair posterior) =>
        [.. posterior.Corrected.Zip(posterior.Truth,
            (column, truth) => (column.Count(value => value < truth) + 0.5) / (column.Length + 1))];
}
