using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// Cuts one channel into runs at its long gaps, over which the noise is taken to forget. Within a run, every missing sample is an
/// unknown that the likelihood is marginalised over. Each run begins with a lead-in of unknowns, in which a template's past dies away.
/// </summary>
internal sealed class GapLayout
{
    private const int LongestOrder = 2048;
    private const int ShortestOrder = 32;

    /// <summary>The filters of changing noise are several, and each holds all its shorter forms.</summary>
    private const int LongestChangingOrder = 1024;

    private const int LongestLead = 256;
    private const int ShortestLead = 8;

    /// <summary>The unknowns' vectors may hold this many numbers, or two for each sample if that is more.</summary>
    private const long FreeNumbers = 1 << 23;

    /// <summary>Past this many, 2 GiB, even the shortest filters are refused.</summary>
    private const long MostNumbers = 1 << 28;

    private GapLayout(int samples, IReadOnlyList<SampleRange> gaps, int order, int lead)
    {
        LeadIn = order == 0 ? 0 : lead;
        var breaks = gaps.Where(gap => gap.Count > 2 * lead || gap.Start == 0 || gap.End == samples).ToList();
        var observed = new SampleRange(0, samples).Without(breaks);
        Runs = observed.ConvertAll(run => run with { Start = run.Start - LeadIn });
        Unknowns = SampleRange.Merge([.. gaps.Except(breaks), .. observed.Select(run => new SampleRange(run.Start - LeadIn, run.Start))]);
        Numbers = Unknowns.Sum(gap => (long)gap.Count * (gap.Count + order));
    }

    /// <summary>How many samples each lead-in has.</summary>
    public int LeadIn { get; }

    /// <summary>With their lead-ins, so the first may start before sample 0.</summary>
    public List<SampleRange> Runs { get; }

    public List<SampleRange> Unknowns { get; }

    private long Numbers { get; }

    /// <summary>The longest filter that these gaps leave room for. Many close gaps shorten it.</summary>
    /// <exception cref="InvalidInputException">There is no room even for the shortest.</exception>
    public static int MostOrder(int samples, ChannelNoise noise)
    {
        var order = noise.Density.IsSteady ? LongestOrder : LongestChangingOrder;
        while (order > ShortestOrder && (order >= 2 * samples || !Fits(new(samples, noise.Gaps, order, order / 8), samples)))
        {
            order /= 2;
        }

        return new GapLayout(samples, noise.Gaps, order, ShortestLead).Numbers <= MostNumbers
            ? order
            : throw new InvalidInputException(
                "gaps", $"{noise.Gaps.Count} gaps in one channel are too many", "Join close gaps into longer ones, or shorten the window.");
    }

    /// <summary>The layout with the longest lead-ins that fit.</summary>
    public static GapLayout For(int samples, IReadOnlyList<SampleRange> gaps, int order)
    {
        for (var lead = LongestLead; ; lead /= 2)
        {
            var layout = new GapLayout(samples, gaps, order, lead);
            if (lead == ShortestLead || Fits(layout, samples))
            {
                return layout;
            }
        }
    }

    private static bool Fits(GapLayout layout, int samples) => layout.Numbers <= Math.Max(FreeNumbers, 2L * samples);
}
