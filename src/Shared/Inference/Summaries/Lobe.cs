using Wavemend.Inference.Priors;

namespace Wavemend.Inference.Summaries;

/// <summary>One part of a posterior, roughly: a normal distribution without correlations, and its share of the whole.</summary>
internal sealed record Lobe(double Weight, double[] Centre, double[] Widths)
{
    /// <summary>Stands in for a width of zero, as a share of the prior's range.</summary>
    private const double LeastWidth = 1e-15;

    /// <summary>For each lobe, the places of the samples that it explains best.</summary>
    /// <param name="lobes">A null one gets no samples. If all are null, the first gets them all.</param>
    public static int[][] Sort(IReadOnlyList<Prior> priors, IReadOnlyList<Lobe?> lobes, IReadOnlyList<double[]> samples)
    {
        var rivals = Enumerable.Range(0, lobes.Count).Where(k => lobes[k] is not null).ToList();
        int Owner(int i) => rivals.Count < 2 ? rivals.FirstOrDefault() : rivals.MaxBy(k => lobes[k]!.LogDensity(priors, samples[i]));

        var owned = Enumerable.Range(0, samples.Count).ToLookup(Owner);
        return [.. lobes.Select((_, k) => owned[k].ToArray())];
    }

    private double LogDensity(IReadOnlyList<Prior> priors, double[] point)
    {
        var sum = Math.Log(Weight);
        for (var j = 0; j < point.Length; j++)
        {
            var width = Math.Max(Widths[j], LeastWidth * (priors[j].High - priors[j].Low));
            var distance = (Unwrapping.Nearest(priors[j], point[j], Centre[j]) - Centre[j]) / width;
            sum -= distance * distance / 2 + Math.Log(width);
        }

        return sum;
    }
}
