using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Summaries;

namespace Wavemend.Cli.Results.Plot;

/// <summary>One peak under both models, for drawing. Where a model has too few samples there, its best fit stands for them.</summary>
/// <param name="Index">Its place among the result's peaks.</param>
internal sealed record PeakLayers(int Index, PeakResult Peak, Layer[] Layers)
{
    /// <summary>The peaks that hold samples of either model, or that could matter.</summary>
    /// <param name="pair">The same samples, as they are to be drawn.</param>
    public static IReadOnlyList<PeakLayers> AllOf(
        JobResult result, IReadOnlyList<double[]> samples, IReadOnlyList<double[]> approximateSamples, PosteriorPair pair)
    {
        var corrected = SamplesByPeak.Corrected(result, samples);
        var approximate = SamplesByPeak.Approximate(result, approximateSamples);
        var priors = result.Priors();
        var centres = Array.ConvertAll(pair.Corrected, column => (column.Min() + column.Max()) / 2);

        static Layer? Sampled(Look look, double[][]? columns, int[] places) => columns is null || places.Length < Layer.FewestSamples
            ? null
            : new(look, Array.ConvertAll(columns, column => Array.ConvertAll(places, i => column[i])));

        PeakLayers Of(PeakResult peak, int k)
        {
            var after = Sampled(Look.OfPeak(k), pair.Corrected, corrected[k]);
            var before = Sampled(Look.Approximate, pair.Approximate, approximate[k]);
            var near = (after ?? before)?.Columns.Select(column => Marginal.Of(column).Median).ToArray() ?? centres;
            Layer? Marked(Look look, OrderedDictionary<string, double>? fit) => fit is null || peak.Status == PeakStatus.Negligible
                ? null
                : Layer.Mark(look, fit.Values.Select((value, j) => Unwrapping.Nearest(priors[j], value, near[j])));

            Layer?[] layers =
                [before ?? Marked(Look.ApproximateBestFit, peak.ApproximateBestFit), after ?? Marked(Look.OfPeak(k), peak.BestFit)];
            return new(k, peak, [.. layers.OfType<Layer>()]);
        }

        return [.. (result.Peaks ?? []).Select(Of).Where(peak => peak.Layers.Length > 0)];
    }

    /// <summary>Whether it has any samples to draw.</summary>
    public bool HasShape => Layers.Any(layer => !layer.Look.IsMark);
}
