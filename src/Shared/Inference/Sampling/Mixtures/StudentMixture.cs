using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Mixtures;

/// <summary>A proposal of any shape. The shares of its parts sum to 1.</summary>
internal sealed class StudentMixture(IReadOnlyList<StudentPart> parts)
{
    /// <summary>This much of the mixture stays spread evenly over its parts, so that no region is given up for good.</summary>
    private const double EvenShare = 0.15;

    /// <summary>In a refit, a part's present shape counts as this many points a dimension, so few points cannot shrink it.</summary>
    private const double MemoryPerDimension = 4;

    public IReadOnlyList<StudentPart> Parts => parts;

    public static StudentMixture From(NamedArrays arrays) => new([.. arrays.Rows("shares_and_degrees")
        .Zip(arrays.Rows("centres"), arrays.Rows("scales"))
        .Select(part =>
            new StudentPart(part.First[0], part.Second, SmallMatrices.FromRows(part.Third.Chunk(part.Second.Length)), part.First[1]))]);

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("shares_and_degrees", parts.Select(double[] (part) => [part.Share, part.Degrees]).ToArray())
        .Add("centres", parts.Select(part => part.Centre).ToArray())
        .Add("scales", parts.Select(part => part.Scale.ToRowMajorArray()).ToArray());

    /// <summary>This mixture, with a share given to another.</summary>
    public StudentMixture With(double share, StudentMixture other) =>
        new([.. parts.Select(part => part.Times(1 - share)), .. other.Parts.Select(part => part.Times(share))]);

    public double[] Draw(RandomStream random)
    {
        var left = random.Uniform();
        return (parts.FirstOrDefault(part => (left -= part.Share) < 0) ?? parts[^1]).Draw(random);
    }

    /// <summary>A step from a point that leaves the mixture as it is, within a part that is chosen by its density there.</summary>
    /// <param name="stride">From 0, which stays, to 1, which forgets the point.</param>
    public double[] Step(double[] point, double stride, RandomStream random)
    {
        var left = random.Uniform() * Density(point);
        return (parts.FirstOrDefault(part => (left -= part.Density(point)) < 0) ?? parts[^1]).Step(point, stride, random);
    }

    public double Density(double[] point) => parts.Sum(part => part.Density(point));

    /// <summary>One step of expectation–maximisation towards weighted points (Cappé et al. 2008, arXiv:0710.4242).</summary>
    /// <param name="weights">They sum to 1.</param>
    public StudentMixture Refitted(IReadOnlyList<double[]> points, double[] weights)
    {
        var totals = Threads.Map(points, Density);
        return new(Threads.Map(parts, part =>
            Refit(part, points, [.. points.Select((point, i) => weights[i] > 0 ? weights[i] * part.Density(point) / totals[i] : 0)])));
    }

    /// <param name="weights">The part's portion of each point's weight.</param>
    private StudentPart Refit(StudentPart part, IReadOnlyList<double[]> points, double[] weights)
    {
        var mass = weights.Sum();
        var share = (1 - EvenShare) * mass + EvenShare / parts.Count;
        var effective = mass * mass / weights.NormSquared;
        if (!(effective > 1 && double.IsFinite(effective)))
        {
            return new(share, part.Centre, part.Scale);
        }

        var trust = effective / (effective + MemoryPerDimension * part.Centre.Length);
        var centre = part.Centre + trust * (1 / mass * points.Combination(weights) - part.Centre);
        var offsets = points.Select((point, i) => Math.Sqrt(weights[i] / mass) * (point - centre)).ToArray().Columns();
        var scatter = SmallMatrices.FromRows(offsets.Select(column => offsets.Dots(column)));
        return new(share, centre, trust * scatter + (1 - trust) * part.Scale);
    }
}
