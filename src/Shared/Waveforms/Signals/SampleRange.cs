namespace Wavemend.Waveforms.Signals;

/// <summary>The samples from <paramref name="Start"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct SampleRange(int Start, int End)
{
    public int Count => End - Start;

    /// <summary>The same samples in as few ranges as can hold them, in order. Empty ranges are dropped.</summary>
    public static List<SampleRange> Merge(IEnumerable<SampleRange> ranges)
    {
        var merged = new List<SampleRange>();
        foreach (var range in ranges.Where(range => range.Count > 0).OrderBy(range => range.Start))
        {
            if (merged.Count > 0 && range.Start <= merged[^1].End)
            {
                merged[^1] = merged[^1] with { End = Math.Max(merged[^1].End, range.End) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return merged;
    }

    /// <summary>Each longest run of values that meet a condition.</summary>
    public static List<SampleRange> Where(ReadOnlySpan<double> values, Func<double, bool> condition)
    {
        var runs = new List<SampleRange>();
        for (var j = 0; j < values.Length; j++)
        {
            var start = j;
            while (j < values.Length && condition(values[j]))
            {
                j++;
            }

            if (j > start)
            {
                runs.Add(new(start, j));
            }
        }

        return runs;
    }

    /// <summary>The samples that both hold. Its count is 0 or less if there are none.</summary>
    public SampleRange Within(SampleRange other) => new(Math.Max(Start, other.Start), Math.Min(End, other.End));

    public SampleRange Shifted(int by) => new(Start + by, End + by);

    public SampleRange Widened(int by) => new(Start - by, End + by);

    /// <summary>What is left of this range without some merged ranges.</summary>
    public List<SampleRange> Without(IEnumerable<SampleRange> holes)
    {
        var left = new List<SampleRange>();
        var start = Start;
        foreach (var hole in holes)
        {
            left.Add(Within(new(start, hole.Start)));
            start = Math.Max(start, hole.End);
        }

        left.Add(new(start, End));
        return left.FindAll(range => range.Count > 0);
    }
}
