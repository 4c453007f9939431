using MathNet.Numerics;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>The walkers after one move, and the proposals that they refused.</summary>
internal sealed record Sweep(Walker[] Walkers, Walker[] Refused)
{
    public double AcceptedShare => 1 - (double)Refused.Length / Walkers.Length;
}

/// <summary>
/// A Metropolis move in straightened coordinates that leaves a Student t unchanged: y′ = √(1 − β²)·y + β·ξ·√((ν + |y|²)/χ²(ν + d)).
/// Where the map is right, every proposal is accepted whatever the step β; at β = 1 they are independent.
/// </summary>
/// <remarks>The t-preconditioned Crank–Nicolson move. Whether the map is right affects its efficiency only, never its target.</remarks>
internal sealed class StudentMove(WalkerTarget target, TriangularMap map, RandomStream random)
{
    /// <summary>ν: tails heavy enough to cover a poor map, at a small cost in acceptance.</summary>
    private const double Degrees = 12;

    /// <summary>One move in six is this much wider along the first axis, and one along the second, to probe the long tails.</summary>
    private const double BoldWidening = 2.5;

    private const int BoldOdds = 6;

    private const int BoldAxes = 2;

    public TriangularMap Map => map;

    /// <summary>Moves every walker once. The calls are independent, so they run side by side.</summary>
    /// <param name="isBold">Whether every move is one of the wide ones.</param>
    public Sweep Apply(Walker[] walkers, double step, bool isBold = false)
    {
        var proposals = Array.ConvertAll(walkers, walker => Propose(walker.Z, step, isBold));
        var scored = target.Score([.. proposals.Select(proposal => proposal.Z)]);
        bool[] accepted =
            [.. scored.Select((trial, i) => Math.Log(random.Uniform()) < trial.LogDensity - walkers[i].LogDensity + proposals[i].LogRatio)];
        return new Sweep([.. walkers.Select((walker, i) => accepted[i] ? scored[i] : walker)], [.. scored.Where((_, i) => !accepted[i])]);
    }

    /// <summary>An independent draw of z from the Student t.</summary>
    public double[] Draw() => map.Bend(Math.Sqrt(Degrees / random.ChiSquare(Degrees)) * random.Gaussians(target.Dimension)).Z;

    /// <summary>The normalised log-density in z of <see cref="Draw"/>.</summary>
    public double LogDensity(double[] z)
    {
        var (y, logVolume) = map.Straighten(z);
        var normalisation = SpecialFunctions.GammaLn((Degrees + y.Length) / 2) - SpecialFunctions.GammaLn(Degrees / 2)
            - y.Length * Math.Log(Degrees * Math.PI) / 2;
        return normalisation + LogShape(y) - logVolume;
    }

    /// <summary>The Student t's log-density in y, up to a constant.</summary>
    public static double LogShape(double[] y) => -(Degrees + y.Length) * Math.Log(1 + y.NormSquared / Degrees) / 2;

    /// <summary>A proposal in straightened coordinates, and the log of its Hastings factor there.</summary>
    public static (double[] Y, double LogRatio) Propose(double[] straight, double step, RandomStream random, bool isBold = false)
    {
        var bold = random.Index(isBold ? BoldAxes : BoldOdds);
        double[] Scaled(double[] y, double factor) => bold < Math.Min(BoldAxes, y.Length) ? y.With(bold, factor * y[bold]) : y;

        var from = Scaled(straight, 1 / BoldWidening);
        var spread = Math.Sqrt((Degrees + from.NormSquared) / random.ChiSquare(Degrees + from.Length));
        var next = Math.Sqrt(1 - step * step) * from + step * spread * random.Gaussians(from.Length);
        return (Scaled(next, BoldWidening), LogShape(from) - LogShape(next));
    }

    /// <summary>The same in z.</summary>
    private (double[] Z, double LogRatio) Propose(double[] z, double step, bool isBold)
    {
        var (straight, logVolume) = map.Straighten(z);
        var (y, logRatio) = Propose(straight, step, random, isBold);
        var proposal = map.Bend(y);
        return (proposal.Z, proposal.LogVolume - logVolume + logRatio);
    }
}
