namespace Wavemend.Cli.Results.Plot;

/// <summary>Lays out an axis on which several posteriors all stay legible, however far apart or unequal they are.</summary>
internal static class BrokenAxis
{
    /// <summary>Posteriors share a piece of an axis if the narrowest gets at least this share of it.</summary>
    private const double LeastShare = 0.25;

    /// <summary>The same for posteriors that overlap. A break bends the one that it cuts through, so it is the last resort.</summary>
    private const double LeastShareIfOverlapping = 0.03;

    /// <summary>The same for more than two. Then one may be a peak's core, and another its tail.</summary>
    private const double LeastShareAmongMany = 0.1;

    /// <summary>The space at a break, as a fraction of the axis.</summary>
    private const float Gap = 0.04f;

    /// <summary>Separate windows get one scale if their lengths differ by less than this factor.</summary>
    private const double AlikeRatio = 2;

    /// <summary>More pieces than this leave no room for a tick on each.</summary>
    private const int MostPieces = 4;

    /// <summary>From low to high: one piece if that shows all well, else the narrower windows and what they leave of the wider.</summary>
    public static AxisPiece[] Showing(params Window[] windows)
    {
        var spans = Joined(windows).Select(group => group.Span).OrderBy(span => span.Length).ToList();
        var pieces = new List<Window>();
        foreach (var span in spans)
        {
            var alike = span.WithLength(spans.Last(other => other.Length <= AlikeRatio * span.Length).Length);
            var room = spans.TrueForAll(other => other == span || !other.Overlaps(alike) || other.Overlaps(span)) ? alike : span;
            var left = pieces.Aggregate<Window, IEnumerable<Window>>([room], (rest, taken) => rest.SelectMany(part => part.Without(taken)));
            bool IsNeeded(Window part) => part.Length > LeastShare * span.Length || windows.Any(one => part.Contains(one.Middle));
            pieces.AddRange([.. left.Where(IsNeeded)]);
        }

        pieces = [.. pieces.OrderBy(piece => piece.Low)];
        while (pieces.Count > MostPieces)
        {
            var first = Enumerable.Range(0, pieces.Count - 1).MinBy(k => pieces[k].Union(pieces[k + 1]).Length);
            pieces[first] = pieces[first].Union(pieces[first + 1]);
            pieces.RemoveAt(first + 1);
        }

        var stride = (1 + Gap) / pieces.Count;
        return pieces.Count == 1
            ? [new(pieces[0], 0, 1)]
            : [.. pieces.Select((window, k) => new AxisPiece(window, k * stride, (k + 1) * stride - Gap))];
    }

    /// <summary>Joins the two groups that lose least by it, for as long as the narrowest window of the two stays legible.</summary>
    private static List<Group> Joined(Window[] windows)
    {
        var ifOverlapping = windows.Length > 2 ? LeastShareAmongMany : LeastShareIfOverlapping;
        bool MayJoin(Group one, Group other) => one.With(other).Share >= (one.Span.Overlaps(other.Span) ? ifOverlapping : LeastShare);

        var groups = windows.Select(window => new Group(window)).ToList();
        while (true)
        {
            var pairs = groups.SelectMany((_, k) => groups.Take(k), (one, other) => (One: one, Other: other))
                .Where(pair => MayJoin(pair.One, pair.Other)).ToList();
            if (pairs.Count == 0)
            {
                return groups;
            }

            var best = pairs.MaxBy(pair => pair.One.With(pair.Other).Share);
            groups.Remove(best.One);
            groups.Remove(best.Other);
            groups.Add(best.One.With(best.Other));
        }
    }

    /// <summary>Windows on one piece of an axis.</summary>
    /// <param name="Narrowest">The least of their lengths.</param>
    private sealed record Group(Window Span, double Narrowest)
    {
        public Group(Window only)
            : this(only, only.Length)
        {
        }

        public double Share => Narrowest / Span.Length;

        public Group With(Group other) => new(Span.Union(other.Span), Math.Min(Narrowest, other.Narrowest));
    }
}
