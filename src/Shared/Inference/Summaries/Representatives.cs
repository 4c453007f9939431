using System.Numerics.Tensors;

namespace Wavemend.Inference.Summaries;

/// <summary>Chooses a few of a posterior's samples so that every cluster has one, however small it is.</summary>
/// <remarks>
/// Each next sample is the farthest from all before it (Gonzalez's traversal), which reaches every cluster that stands apart before it
/// takes many from one. Distance is measured in the spread between nearest neighbours: that of all samples would hide the gaps.
/// </remarks>
internal static class Representatives
{
    /// <summary>The lightest samples that hold this share together are left out. A nested sampler's lie all over the prior.</summary>
    private const double IgnoredWeight = 1e-4;

    /// <summary>One in this many is chosen by weight, for a heavy and narrow cluster inside a broad one.</summary>
    private const int ChosenByWeight = 4;

    /// <summary>The spread between neighbours is that of the steps from this many samples to their nearest.</summary>
    private const int Probes = 512;

    /// <summary>The share of those steps that is kept. The longest come from clusters too small to have a neighbour of their own.</summary>
    private const double KeptSteps = 0.9;

    /// <summary>
    /// Among how many samples each round looks for the nearest, by the last round's distances. Among many, few steps cross a gap.
    /// Among few, the steps are long enough to tell a cluster's shape.
    /// </summary>
    private static readonly int[] Rounds = [2048, 2048, 2048, 2048, 128, 128, 128];

    /// <summary>The places of at most <paramref name="most"/> samples, in ascending order. No random number is used.</summary>
    /// <param name="samples">At least one.</param>
    /// <param name="weights">One for each sample, above 0.</param>
    public static int[] Of(IReadOnlyList<double[]> samples, IReadOnlyList<double> weights, int most)
    {
        var kept = Weighty(weights);
        var points = InNeighbourUnits([.. kept.Select(i => samples[i])]);
        var cells = new Cells(points);
        cells.Add(0);
        while (cells.Count < most - most / ChosenByWeight && cells.Farthest is { } next)
        {
            cells.Add(next);
        }

        // A cell's first sample is an outlier by construction, so the one nearest to its mean stands for it.
        var members = Enumerable.Range(0, points.Length).GroupBy(cells.Of).Select(cell => cell.ToArray()).ToList();
        var typical = members.Select(cell => kept[Central(points, cell)]);
        var byWeight = EvenlyByWeight([.. members.SelectMany(cell => cell).Select(i => kept[i])], weights, most / ChosenByWeight);
        return [.. typical.Concat(byWeight).Order().DistinctBy(i => string.Join(' ', samples[i]))];
    }

    private static int[] Weighty(IReadOnlyList<double> weights)
    {
        var (spare, threshold) = (IgnoredWeight * weights.Sum(), 0.0);
        foreach (var weight in weights.Order())
        {
            threshold = weight;
            spare -= weight;
            if (spare < 0)
            {
                break;
            }
        }

        return [.. Enumerable.Range(0, weights.Count).Where(i => weights[i] >= threshold)];
    }

    private static double[][] InNeighbourUnits(double[][] samples)
    {
        double[][] columns = [.. Transposed(samples).Where(column => Moments.Of(column).Sigma > 0)
            .Select(column => Moments.Of(column).Standardise(column))];
        if (columns.Length == 0)
        {
            return [.. samples.Select(_ => new double[1])];
        }

        var axes = PrincipalAxes.Of(columns);
        for (var round = 0; axes is not null; round++)
        {
            columns = axes.Project(columns);
            axes = round < Rounds.Length ? PrincipalAxes.Of(Transposed(StepsToNeighbours(columns, Rounds[round]))) : null;
        }

        return Transposed(columns);
    }

    /// <summary>Each step is there in both directions. A chain repeats samples, and a repeat is no neighbour.</summary>
    private static double[][] StepsToNeighbours(double[][] columns, int among)
    {
        double[][] Some(int count) =>
            [.. Spaced(columns[0].Length, count).Select(i => Array.ConvertAll(columns, column => column[i]))];

        var neighbours = Some(among);
        var steps = Some(Probes).Select(probe =>
        {
            var nearest = neighbours.MinBy(other => Distance(probe, other) is > 0 and var length ? length : double.PositiveInfinity)!;
            return probe.Zip(nearest, (a, b) => a - b).ToArray();
        }).OrderBy(step => TensorPrimitives.Norm<double>(step)).ToList();
        var kept = steps[..(int)Math.Ceiling(KeptSteps * steps.Count)];
        return [.. kept, .. kept.Select(step => Array.ConvertAll(step, part => -part))];
    }

    private static IEnumerable<int> Spaced(int length, int count) =>
        Enumerable.Range(0, Math.Min(length, count)).Select(k => (int)((long)k * length / Math.Min(length, count)));

    private static int Central(double[][] points, int[] cell)
    {
        double[] mean = [.. points[0].Select((_, j) => cell.Average(i => points[i][j]))];
        return cell.MinBy(i => Distance(points[i], mean));
    }

    private static IEnumerable<int> EvenlyByWeight(int[] order, IReadOnlyList<double> weights, int count)
    {
        var step = order.Sum(i => weights[i]) / count;
        var (passed, taken) = (0.0, 0);
        foreach (var i in order)
        {
            passed += weights[i];
            for (; taken < count && (taken + 0.5) * step <= passed; taken++)
            {
                yield return i;
            }
        }
    }

    private static double Distance(double[] one, double[] other) => TensorPrimitives.Distance<double>(one, other);

    private static double[][] Transposed(double[][] rows) => [.. rows[0].Select((_, j) => Array.ConvertAll(rows, row => row[j]))];

    /// <summary>The points, each with the nearest of the centres so far.</summary>
    private sealed class Cells(double[][] points)
    {
        private readonly double[] distances = [.. points.Select(_ => double.PositiveInfinity)];
        private readonly int[] owners = new int[points.Length];

        public int Count { get; private set; }

        /// <summary>Null if every point is at a centre.</summary>
        public int? Farthest => distances.Max() > 0 ? TensorPrimitives.IndexOfMax<double>(distances) : null;

        public int Of(int point) => owners[point];

        public void Add(int centre)
        {
            for (var i = 0; i < points.Length; i++)
            {
                var distance = Distance(points[i], points[centre]);
                if (distance < distances[i])
                {
                    distances[i] = distance;
                    owners[i] = Count;
                }
            }

            Count++;
        }
    }
}
