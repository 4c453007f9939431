using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Search;

/// <param name="Peaks">The estimate's own first if it is near the best in height, and then from the highest down.</param>
/// <param name="Shoulders">Of the best peak.</param>
internal sealed record SearchResult(IReadOnlyList<FoundPeak> Peaks, SearchOutcome Extent, IReadOnlyList<Shoulder> Shoulders);

/// <summary>Finds the approximate model's peaks: it ranks starts, random points and images, and climbs from the best of each.</summary>
internal sealed class PeakSearch
{
    /// <summary>A waveform that matches the data less than this, beside the best fit's match, lies in no good peak's basin.</summary>
    private const double LeastMatchShare = 0.5;

    /// <summary>Climbs from a ranked list end after this many in a row have found no new peak near the best in height.</summary>
    private const int LeastPatience = 6, MostPatience = 40;

    /// <summary>Patience grows by one for this many points tried, so that climbing costs about as much as trying them.</summary>
    private const int PointsPerClimb = 300;

    /// <summary>In basins. A random point is no start if a better one lies this near.</summary>
    private const double SameBasin = 1;

    /// <summary>No more of the best random points are compared with one another.</summary>
    private const int MaxCompared = 2000;

    /// <summary>A job with more peaks than this near the best is not trusted whatever else is found, so the search ends.</summary>
    private const int MaxNearPeaks = 64;

    /// <summary>Up to this many maps are all tried on every peak. Of more, only those that have given a peak are.</summary>
    private const int FewMaps = 128;

    private readonly WaveformSpace space;
    private readonly double[] data;
    private readonly PeakList list;
    private int images;

    /// <summary>The first peak whose images were tried, and those of them that match the data, best first.</summary>
    private (FoundPeak Source, List<(ImageMap Map, double[] Image)> Images)? imaged;

    private PeakSearch(WaveformSpace space, double[] data) => (this.space, this.data, list) = (space, data, new(space, data, []));

    /// <summary>The climb from the estimate, made when it is first needed. See <see cref="SignalCheck.ConfirmCandidate"/>.</summary>
    public static Lazy<Peak> FitFromEstimate(WaveformSpace space, Job job) => new(() =>
    {
        space.Bench.Report(new StageProgress("Fitting the approximate model"));
        return SignalCheck.ConfirmCandidate(space, job.Data, job.Start);
    });

    /// <exception cref="JobFailedException">Even the best peak is no signal, or is plainly a wrong peak.</exception>
    public static SearchResult Run(WaveformSpace space, Job job, Lazy<Peak>? fit = null) =>
        new PeakSearch(space, job.Data).Run(job, fit ?? FitFromEstimate(space, job));

    private SearchResult Run(Job job, Lazy<Peak> fit)
    {
        FoundPeak? own = null;
        JobFailedException? refusal = null;
        try
        {
            own = FoundPeak.Of(fit.Value, data);
            list.Admit(own);
        }
        catch (JobFailedException fault)
        {
            refusal = fault; // it stands unless the search finds the signal
        }

        foreach (var (done, start) in job.OtherStarts.Index())
        {
            space.Bench.Report(new StageProgress("Climbing from the further starts", done, job.OtherStarts.Count));
            list.Climb(start, nearby: null);
        }

        var scatter = ClimbFromScatter(job);
        ClimbFromImages();
        var ordered = Ordered(own);
        var shoulders = imaged is var (source, its) && ordered.Admit(source) is { } listed
            ? Shoulder.Among(its, listed, ordered, space, data)
            : [];
        List<FoundPeak> peaks = [.. ordered.Peaks.OrderByDescending(peak => ReferenceEquals(peak, own) && ordered.IsNear(peak.Residual))];
        if (peaks.Count == 0 || !ReferenceEquals(peaks[0], own))
        {
            Confirm(peaks.FirstOrDefault(), refusal);
        }

        var extent = scatter.CoversPrior ? SearchExtent.WholePrior : SearchExtent.ImagesAndLines;
        return new(
            peaks,
            new(extent, 1 + job.OtherStarts.Count, images, scatter.Points.Length, peaks.Count(peak => list.IsNear(peak.Residual))),
            shoulders);
    }

    private void Confirm(FoundPeak? best, JobFailedException? refusal)
    {
        try
        {
            SignalCheck.ConfirmCandidate(space, data, best?.Centre ?? throw refusal!);
        }
        catch (JobFailedException) when (refusal is not null)
        {
            throw refusal;
        }
    }

    private Scatter ClimbFromScatter(Job job)
    {
        var centre = list.Best?.Centre ?? job.Start;
        var frame = list.Best?.Frame ?? FisherFrame.Find(space.Approximate, centre).Frame;
        var random = new RandomStream(job.Settings.Seed, "search");
        var scatter = Scatter.Around(space, centre, frame, space.Approximate.At(centre).Norm, random);
        int[] ranked = [.. Ranked(scatter.Points, "Trying random points for other peaks").Take(MaxCompared)];
        var cell = space.Parameters.Cell(centre, frame);
        double[][] places = [.. ranked.Select(i => scatter.Basin.Inverse * (cell.Into(scatter.Points[i]) - centre))];
        var starts = ranked.Where((_, rank) => (list.Best is null || places[rank].Norm > SameBasin)
            && places.Take(rank).All(better => better.DistanceTo(places[rank]) > SameBasin));

        // The slopes of a high peak outrank the top of a lower one, and climbs from them would use up the patience.
        starts = starts.Where(i => !list.IsOnASlope(scatter.Points[i]));
        ClimbInTurn(starts, i => list.Climb(scatter.Points[i], frame), scatter.Points.Length);
        return scatter;
    }

    /// <summary>Tries every map on the best peak. The maps then go on to each other peak, which finds the rest of their group.</summary>
    private void ClimbFromImages()
    {
        var fruitful = new List<ImageMap>();
        var done = new HashSet<FoundPeak>();
        while (list.NearPeaks.Except(done).MinBy(peak => peak.Residual) is { } source)
        {
            var maps = Images.Affordable(source.Centre, space.Parameters, data.Length);
            maps = done.Count == 0 || maps.Count <= FewMaps ? maps : [.. fruitful.Distinct()];
            done.Add(source);
            var tried = maps.Select(map => (Map: map, Image: map.IntoPrior(source.Centre, space.Parameters)!))
                .Where(each => each.Image is not null && !list.IsOnAPeak(each.Image))
                .ToArray();
            images += tried.Length;
            var ranked = Ranked([.. tried.Select(each => each.Image)], "Trying images of the peak");
            var found = ClimbInTurn(ranked, i => list.Climb(tried[i].Image, tried[i].Map.Map(source.Frame)), tried.Length);
            fruitful.AddRange(found.Select(i => tried[i].Map));
            imaged ??= (source, [.. ranked.Select(i => tried[i])]);
        }
    }

    /// <summary>The indices of the points that match the data, best first. The match ignores the amplitude.</summary>
    private int[] Ranked(double[][] points, string stage)
    {
        var matches = new List<double>();
        foreach (var batch in points.Chunk(1024))
        {
            space.Bench.Report(new StageProgress(stage, matches.Count, points.Length));
            matches.AddRange(Threads.Map(batch, list.Match));
        }

        var least = LeastMatchShare * list.Snr;
        return [.. Enumerable.Range(0, points.Length).Where(i => matches[i] > least).OrderByDescending(i => matches[i])];
    }

    /// <returns>Those of the starts that led to a new peak near the best in height.</returns>
    private List<int> ClimbInTurn(IEnumerable<int> starts, Func<int, FoundPeak?> climb, int pointsTried)
    {
        var patience = Math.Clamp(pointsTried / PointsPerClimb, LeastPatience, MostPatience);
        var (fruitful, barren) = (new List<int>(), 0);
        foreach (var start in starts.TakeWhile(_ => barren < patience && list.NearPeaks.Count() < MaxNearPeaks))
        {
            space.Bench.Report(new StageProgress($"Climbing to other peaks: {list.NearPeaks.Count()} found"));
            barren++;
            if (climb(start) is { } peak && list.IsNear(peak.Residual))
            {
                fruitful.Add(start);
                barren = 0;
            }
        }

        return fruitful;
    }

    /// <summary>Lists the peaks again from the highest down, since one that was found early may be a bump on a later one.</summary>
    private PeakList Ordered(FoundPeak? own)
    {
        var ordered = new PeakList(space, data, []);
        foreach (var peak in list.Peaks.OrderBy(peak => peak.Residual - (ReferenceEquals(peak, own) ? Outlining.Barrier : 0)))
        {
            ordered.Admit(peak);
        }

        return ordered;
    }
}
