using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// Cuts one channel into runs at its long gaps, over which the noise is taken to forget. Within a run, every missing sample is an
/// unknown that the likelihood is marginalised over. Each run begins with a lead-in of unknowns, in which a template's past dies away.
/// </summary>
internal sealed class GapLayout
{
    /// <summary>In samples. Even a short filter has the usual lead-in, since red noise outlasts its filter.</summary>
    private const int LongestLead = 512, UsualLead = 256, ShortestLead = 32;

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
    /// <remarks>
    /// No filter outlasts its lead-in. Within a run's first rows it is still growing, and there it would weigh the data otherwise than
    /// the templates: under the nulls of TDI 2 that biases the amplitude.
    /// </remarks>
    /// <exception cref="InvalidInputException">There is no room even for the shortest.</exception>
    public static int MostOrder(int samples, IReadOnlyList<SampleRange> gaps)
    {
        var layout = Longest(samples, LongestLead, ShortestLead, lead => new(samples, gaps, lead, lead));
        return layout.Numbers <= MostNumbers
            ? layout.LeadIn
            : throw new InvalidInputException(
                "gaps", $"{gaps.Count} gaps in one channel are too many", "Join close gaps into longer ones, or shorten the window.");
    }

    /// <summary>The layout with the longest lead-ins that fit.</summary>
    public static GapLayout For(int samples, IReadOnlyList<SampleRange> gaps, int order) =>
        Longest(samples, Math.Max(UsualLead, order), Math.Max(ShortestLead, order), lead => new(samples, gaps, order, lead));

    private static GapLayout Longest(int samples, int longest, int shortest, Func<int, GapLayout> withLead)
    {
        for (var lead = longest; ; lead /= 2)
        {
            var layout = withLead(lead);
            if (lead <= shortest || layout.Numbers <= Math.Max(FreeNumbers, 2L * samples))
            {
                return layout;
            }
        }
    }
}
