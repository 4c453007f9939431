using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>
/// Importance sampling of a broad posterior. A mixture proposes a shape, one call shows where to place it, and a second weighs the
/// whole point exactly.
/// </summary>
internal sealed class BroadSampler(Shapes shapes, RandomStream random)
{
    public const string Name = "tempered mixture";

    /// <summary>Shapes are proposed this many at a time.</summary>
    private const int Round = 4000;

    /// <summary>In ln L. A true call that lies this far from what was foreseen shows that a parameter does more than place.</summary>
    private const double Surprise = 15;

    /// <summary>A proposal with a smaller share of effective points is given up.</summary>
    private const double LeastEfficiency = 0.005;

    /// <summary>That is judged after this many shapes, so that one heavy point cannot end a draw.</summary>
    private const int Patience = 15 * Round;

    private readonly double dataPower = shapes.Data.NormSquared;

    /// <summary>The proposal for weighted points.</summary>
    public StudentMixture Fit(IReadOnlyList<double[]> points, double[] weights) =>
        MixtureFitting.Fit(Threads.Map(points, shapes.Coordinates), weights, random);

    /// <summary>For the approximate posterior itself.</summary>
    /// <param name="view">Null leaves the points without coordinates.</param>
    public Pool Draw(StudentMixture proposal, WaveformView? view, double aim, string stage) =>
        Collect(() => Propose(proposal, view, sparesCalls: true), aim, stage, more => new double[more.Length], int.MaxValue);

    /// <summary>For a posterior that differs from the approximate one, so that no shape can be dropped for its weight in that.</summary>
    /// <param name="logGains">For each point, the log of the wanted posterior's density over the approximate one's.</param>
    public Pool Draw(StudentMixture proposal, WaveformView view, double aim, string stage, Func<SeenPoint[], double[]> logGains) =>
        Collect(() => Propose(proposal, view, sparesCalls: false), aim, stage, logGains, int.MaxValue);

    /// <summary>The same with a set number of shapes, so that the pool depends on the proposal alone.</summary>
    public Pool DrawShapes(StudentMixture proposal, WaveformView view, int count, string stage) =>
        Collect(() => Propose(proposal, view, sparesCalls: false), count, stage, more => new double[more.Length], count);

    /// <summary>Draws until there are enough effective points, or the proposal proves too poor for that.</summary>
    private Pool Collect(Func<Weighed[]> round, double aim, string stage, Func<SeenPoint[], double[]> logGains, int mostTried)
    {
        var (found, wanted, tried, reached) = (new List<Weighed>(), new List<double>(), 0, 0.0);
        while (reached < aim && tried < mostTried && (tried < Patience || reached > LeastEfficiency * tried))
        {
            shapes.Space.Bench.Report(new StageProgress(stage, mostTried == aim ? tried : (int)reached, (int)aim));
            var more = round();
            found.AddRange(more);
            wanted.AddRange(more.Zip(logGains(Array.ConvertAll(more, point => point.Seen)), (point, gain) => point.LogWeight + gain));
            (tried, reached) = (tried + Round, wanted.Exists(double.IsFinite) ? new ImportanceWeights(wanted).EffectiveCount : 0);
        }

        return found.Count > 0
            ? new(found.ConvertAll(point => point.Seen), [.. found.Select(point => point.LogWeight)], tried)
            {
                MisplacedShare = found.Sum(point => point.Overrated) * Round / tried
                    + found.Zip(new ImportanceWeights(found.ConvertAll(point => point.LogWeight)).Shares)
                        .Sum(point => point.First.IsUnderrated ? point.Second : 0),
            }
            : throw new JobFailedException($"None of {tried} points near the best fit lay inside the prior. Check the priors' ends.");
    }

    private Weighed[] Propose(StudentMixture proposal, WaveformView? view, bool sparesCalls)
    {
        var drawn = ArrayAlgebra.Tabulate(
            Round, _ => (U: proposal.Draw(random), Chances: Placement.Chances(random), Luck: random.Uniform()));
        var placed = Threads.Map(drawn, shape => shapes.Place(shape.U) is { LogRatio: > double.NegativeInfinity } placement
                ? new Proposed(shape.U, placement.Draw(shape.Chances), placement.LogRatio, Math.Log(proposal.Density(shape.U)), shape.Luck)
                : null)
            .OfType<Proposed>()
            .ToArray();
        if (placed.Length == 0)
        {
            return [];
        }

        double[] Foreseen(double power) =>
            new ImportanceWeights([.. placed.Select(shape => power * shape.LogRatio + Shapes.LogPrior(shape.U) - shape.LogProposal)])
                .Shares;
        // A shape of less than the mean weight gets its second call only by chance, and is weighed up for that. Its weight under a lower
        // power of the likelihood counts too, since the accurate model may raise it.
        var shares = Foreseen(1);
        var chances = Array.ConvertAll(
            Round * (shares + 0.5 * Foreseen(Tempering.LastPower)), chance => sparesCalls ? Math.Min(1, chance) : 1);
        int[] kept = [.. Enumerable.Range(0, placed.Length).Where(i => placed[i].Luck < chances[i])];
        return [.. Threads.Map(kept, i => Weigh(placed[i], view, shares[i], chances[i])).OfType<Weighed>()];
    }

    /// <param name="share">Of its round's weight, as foreseen.</param>
    /// <param name="chance">With which it was kept.</param>
    private Weighed? Weigh(Proposed shape, WaveformView? view, double share, double chance)
    {
        var ((point, logDensity, foreseen), data) = (shape.Drawn, shapes.Data);
        var priors = shapes.Placing.Indices.Select(j => (Value: point[j], shapes.Space.Parameters.Parameters[j].Prior)).ToList();
        if (priors.Exists(one => one.Value < one.Prior.Low || one.Value > one.Prior.High) || shapes.Call(point) is not { } waveform)
        {
            return null;
        }

        var seen = view?.See(point, waveform, data) ?? new(point, data.SquaredDistanceTo(waveform), []);
        var logRatio = (dataPower - seen.Residual) / 2;
        var logWeight = Shapes.LogPrior(shape.U) - shape.LogProposal + logRatio
            + priors.Sum(one => one.Prior.LogDensity(one.Value)) - logDensity - Math.Log(chance);
        return double.IsFinite(logWeight)
            ? new(seen, logWeight, logRatio < foreseen - Surprise ? share / chance : 0, logRatio > foreseen + Surprise)
            : null;
    }

    private sealed record Proposed(
        double[] U, (double[] Point, double LogDensity, double Foreseen) Drawn, double LogRatio, double LogProposal, double Luck);

    /// <param name="Overrated">Its share of its round's weight if it fits far worse than was foreseen, and otherwise 0.</param>
    /// <param name="IsUnderrated">Whether it fits far better.</param>
    private sealed record Weighed(SeenPoint Seen, double LogWeight, double Overrated, bool IsUnderrated);
}
