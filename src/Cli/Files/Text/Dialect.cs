using nietras.SeparatedValues;

namespace Wavemend.Cli.Files.Text;

/// <summary>How a text file separates and spells its numbers.</summary>
internal sealed record Dialect(char Separator, char DecimalMark)
{
    /// <summary>The comma comes last, so that it is a decimal mark wherever something else can be the separator.</summary>
    public const string Separators = "\t;| ,";

    /// <summary>Runs of blanks align columns, so the empty cells between them do not count.</summary>
    public bool SkipsEmptyCells => char.IsWhiteSpace(Separator);

    /// <summary>The dialect in which the most of these lines are rows of numbers.</summary>
    public static Dialect Of(IReadOnlyList<string> lines) => Separators
        .Where(separator => separator == ',' || lines.Any(line => line.Contains(separator)))
        .SelectMany(separator => ".,".Select(mark => new Dialect(separator, mark)))
        .MaxBy(dialect => lines.Select(dialect.Split).Count(cells => dialect.Numbers(cells) is > 1 and var count && count == Filled(cells)))!;

    /// <summary>A line is a comment if it starts as those of numpy, MATLAB, C or Fortran do.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart(" \t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..];

    public SepReaderOptions Reader(bool quotes) =>
        new(new Sep(Separator)) { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = !quotes, Unescape = quotes };

    public List<string> Split(string line)
    {
        using var reader = Reader(quotes: true).FromText(line);
        var cells = new List<string>();
        for (var (i, count) = (0, reader.MoveNext() ? reader.Current.ColCount : 0); i < count; i++)
        {
            cells.Add(reader.Current[i].Span.Trim().Trim('"').ToString());
        }

        return SkipsEmptyCells ? cells.FindAll(cell => cell.Length > 0) : cells;
    }

    /// <summary>Whether a line is a row of data, even one with a bad cell.</summary>
    public bool IsRow(string line) => Split(line) is var cells && Numbers(cells) > 1 && 2 * Numbers(cells) > Filled(cells);

    public int Numbers(List<string> cells) => cells.Count(cell => Cell.TryParse(cell, DecimalMark, out _));

    private static int Filled(List<string> cells) => cells.Count(cell => cell.Length > 0);
}
