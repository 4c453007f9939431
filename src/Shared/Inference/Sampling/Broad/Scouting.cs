using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>
/// Improves a proposal for the shapes, round by round. Each fit uses every shape so far, weighed against all the proposals together
/// (Cornuet et al. 2012, arXiv:0907.1254), so a lobe that one round has met is not lost to the next.
/// </summary>
internal sealed class Scouting(Shapes shapes, RandomStream random)
{
    /// <summary>Shapes in a round, for each of their dimensions.</summary>
    private const int RoundPerDimension = 1000;

    /// <summary>The power of the likelihood that the rounds aim at.</summary>
    private const double WidePower = 0.7;

    /// <summary>Rounds go on until a round's worth of shapes is effective.</summary>
    private const int LeastRounds = 3, MostRounds = 10;

    private readonly int round = RoundPerDimension * shapes.Indices.Length;
    private readonly List<StudentMixture> proposals = [];
    private readonly List<ScoredShape> scored = [];
    private double[] densities = [];

    /// <returns>A proposal for the posterior, and a wider one under a lower power of the likelihood.</returns>
    public (StudentMixture Close, StudentMixture Wide) Improve(StudentMixture wide)
    {
        while (proposals.Count < LeastRounds || (proposals.Count < MostRounds && Weights(WidePower).EffectiveCount < round))
        {
            Try(wide);
            wide = Fit(WidePower);
        }

        return (Fit(power: 1), wide);
    }

    private void Try(StudentMixture proposal)
    {
        shapes.Space.Bench.Report(new StageProgress("Fitting a proposal to the posterior"));
        var more = shapes.Score(ArrayAlgebra.Tabulate(round, _ => proposal.Draw(random)));
        double[] earlier = [.. densities, .. Threads.Map(more, shape => proposals.Sum(one => one.Density(shape.U)))];
        proposals.Add(proposal);
        scored.AddRange(more);
        densities = earlier + Threads.Map(scored, shape => proposal.Density(shape.U));
    }

    private StudentMixture Fit(double power) => MixtureFitting.Fit(scored.ConvertAll(shape => shape.U), Weights(power).Shares, random);

    private ImportanceWeights Weights(double power) =>
        new([.. scored.Zip(densities, (shape, density) => power * shape.LogRatio + Shapes.LogPrior(shape.U) - Math.Log(density))]);
}
