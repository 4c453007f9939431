using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Wavemend.Cli.Files.Text;

/// <summary>How a text file separates and spells its numbers.</summary>
internal sealed partial record Dialect(char Separator, char DecimalMark)
{
    /// <summary>The comma comes last, so that it is a decimal mark wherever something else can be the separator.</summary>
    public const string Separators = "\t;| ,";

    /// <summary>Runs of blanks align columns, so the empty cells between them do not count.</summary>
    public bool SkipsEmptyCells { get; init; } = char.IsWhiteSpace(Separator);

    /// <summary>The dialect in which the most of these lines are rows of numbers.</summary>
    public static Dialect Of(IReadOnlyList<string> lines) => Separators
        .Where(separator => separator == ',' || lines.Any(line => line.Contains(separator)))
        .SelectMany(separator => ".,".Select(mark => new Dialect(separator, mark)))
        .MaxBy(dialect => lines.Select(dialect.Split).Where(dialect.IsRow).Sum(cells => (double)dialect.Numbers(cells) / Filled(cells)))!;

    /// <summary>A line is a comment if it starts as those of numpy, MATLAB, C or Fortran do. A spreadsheet's #N/A is a bad cell.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) => Comment().IsMatch(line);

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

    /// <summary>Whether cells are a row of data, even one with a bad cell.</summary>
    public bool IsRow(List<string> cells) => Numbers(cells) is > 1 and var numbers && 2 * numbers > Filled(cells);

    /// <summary>Whether a line has all its cells, and all are empty but for one number.</summary>
    public bool IsBareRow(string line, int width) =>
        Split(line) is var cells && cells.Count >= width && Filled(cells) == 1 && Numbers(cells) == 1;

    public int Numbers(List<string> cells) => cells.Count(cell => Cell.TryParse(cell, DecimalMark, out _));

    private static int Filled(List<string> cells) => cells.Count(cell => cell.Length > 0);

    [GeneratedRegex(@"^[ \t""]*(#(?!N/A|[A-Z/0]+[!?])|%|!|//)")]
    private static partial Regex Comment();
}
