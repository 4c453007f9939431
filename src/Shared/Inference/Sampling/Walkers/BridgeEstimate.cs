using MathNet.Numerics.Statistics;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>The integral of a density, from its own samples and those of a normalised proposal (Meng and Wong 1996).</summary>
/// <remarks>Unlike plain importance sampling, its variance stays finite where the proposal's tails are too thin.</remarks>
internal static class BridgeEstimate
{
    /// <summary>The iteration converges geometrically, in under ten steps unless the two barely overlap.</summary>
    private const int Iterations = 100;

    /// <param name="atSamples">ln(density/proposal) at independent samples of the density.</param>
    /// <param name="atProposals">The same at draws from the proposal.</param>
    public static (double LogIntegral, double Error) Of(double[] atSamples, double[] atProposals)
    {
        var odds = (double)atSamples.Length / atProposals.Length;
        var logIntegral = atSamples.Median();
        double[] FromProposals() => [.. atProposals.Select(log => 1 / (odds + Math.Exp(logIntegral - log)))];
        double[] FromSamples() => [.. atSamples.Select(log => 1 / (odds * Math.Exp(log - logIntegral) + 1))];
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            logIntegral += Math.Log(FromProposals().Mean() / FromSamples().Mean());
        }

        static double RelativeVariance(double[] terms) => terms.Variance() / (terms.Length * Math.Pow(terms.Mean(), 2));
        return (logIntegral, Math.Sqrt(RelativeVariance(FromProposals()) + RelativeVariance(FromSamples())));
    }
}
