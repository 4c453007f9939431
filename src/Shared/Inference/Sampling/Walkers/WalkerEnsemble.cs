using MathNet.Numerics.Statistics;
using Wavemend.Numerics;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>Walkers that spread to equilibrium while they learn the posterior's shape.</summary>
/// <remarks>Each half moves by a map fitted to the other half's recent past, so that no walker's proposal depends on where it is.</remarks>
internal sealed class WalkerEnsemble(WalkerTarget target, Walker[] start, RandomStream random)
{
    private const double AimedAcceptance = 0.35;

    /// <summary>A map is fitted to the later half of the sweeps so far, but to no more than these.</summary>
    private const int MaxRemembered = 7;

    /// <summary>Successive sweeps of one walker are alike: this many count as one independent point.</summary>
    private const double SweepsPerIndependentPoint = 4;

    // Alternate walkers, so that both halves start with the same spread.
    private readonly List<Sweep>[] halves =
        [[new Sweep([.. start.Where((_, i) => i % 2 == 0)], [])], [new Sweep([.. start.Where((_, i) => i % 2 == 1)], [])]];

    /// <summary>β, tuned as the walkers move.</summary>
    public double Step { get; private set; } = 0.7;

    /// <summary>How often a walker has been drawn afresh, on average. An accepted move counts as the share of y that it forgets.</summary>
    public double Renewals { get; private set; }

    public Walker[] Walkers => [.. halves.SelectMany(half => half[^1].Walkers)];

    /// <summary>A point this far below the typical log-density still says where the valley's floor is.</summary>
    public static double UsefulDepth(int dimension) => 5 * dimension;

    /// <summary>Moves every walker once.</summary>
    public void Advance()
    {
        var remembered = Math.Min(1 + (halves[0].Count - 1) / 2, MaxRemembered);
        foreach (var (own, other) in halves.Zip(Enumerable.Reverse(halves)))
        {
            own.Add(Move([.. other.TakeLast(remembered)], other[0].Walkers.Length).Apply(own[^1].Walkers, Step));
            Renewals += own[^1].AcceptedShare * (1 - Math.Sqrt(1 - Step * Step)) / halves.Length;
            Step = Math.Min(1, Step * Math.Exp(own[^1].AcceptedShare - AimedAcceptance));
        }
    }

    /// <summary>A move that no longer adapts, fitted to the last quarter of both halves' sweeps.</summary>
    public StudentMove Freeze() => Move([.. halves.SelectMany(half => half.TakeLast(1 + half.Count / 4))], start.Length);

    private StudentMove Move(Sweep[] past, int walkers)
    {
        Walker[] members = [.. past.SelectMany(sweep => sweep.Walkers)];
        var least = members.Select(member => member.LogDensity).Median() - UsefulDepth(target.Dimension);
        var map = MapFitting.ToWalkers(
            [.. members.Where(member => member.LogDensity > least)],
            [.. past.SelectMany(sweep => sweep.Refused).Where(refused => refused.LogDensity > least)],
            walkers + members.Length / SweepsPerIndependentPoint);
        return new StudentMove(target, map, random);
    }
}
