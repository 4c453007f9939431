using System.Text.RegularExpressions;
using Wavemend.Faults;

namespace Wavemend.Cli.Files.Text;

/// <summary>What comes before a text file's first row of numbers: titles, comments and the header.</summary>
/// <param name="Lines">How many lines come before that row.</param>
/// <param name="Width">The cells of a row, without empty ones at its end.</param>
/// <param name="Names">One for each cell, or null if there is no header.</param>
/// <param name="Text">All those lines.</param>
internal sealed partial record Preamble(int Lines, Dialect Dialect, bool HasQuotes, int Width, List<string>? Names, string Text)
{
    /// <summary>The rows must begin within this many characters.</summary>
    private const int Reach = 1 << 18;

    /// <summary>The dialect is judged from this many lines.</summary>
    private const int Probes = 100;

    public string? Observable =>
        Text.Split('\n').Select(line => Declaration().Match(line)).FirstOrDefault(match => match.Success)?.Groups[1].Value;

    public string? LaserHz =>
        Text.Split('\n').Select(line => LaserDeclaration().Match(line)).FirstOrDefault(match => match.Success)?.Groups[1].Value;

    public static Preamble Read(TextReader reader)
    {
        var block = new char[Reach];
        var text = new string(block, 0, reader.ReadBlock(block));
        var lines = LineEnd().Split(text)[..^(text.Length == Reach ? 1 : 0)];
        var probes = lines.Where(line => !Dialect.IsComment(line) && line.Any(char.IsAsciiDigit)).Take(Probes).ToList();
        var dialect = Dialect.Of(probes);
        var header = Array.FindIndex(
            lines, 0, Math.Min(Probes, lines.Length), line => !Dialect.IsComment(line) && NamesAxis(dialect.Split(line)));
        var first = Array.FindIndex(lines, line => !Dialect.IsComment(line) && dialect.IsRow(dialect.Split(line)));

        // A title may consist of numbers, such as a date. It is no row if it comes before the header and has another width.
        if (first >= 0 && first < header && dialect.Split(lines[first]).Count(cell => cell != "") != dialect.Split(lines[header]).Count)
        {
            first = Array.FindIndex(lines, header, line => !Dialect.IsComment(line) && dialect.IsRow(dialect.Split(line)));
        }

        // pandas writes NaN as an empty cell, so a series that starts in a gap has only its times at first.
        if (header >= 0 && (first > header || (first < 0 && text.Length == Reach)))
        {
            var columns = dialect.Split(lines[header]).Count;
            var (strict, end) = (dialect with { SkipsEmptyCells = dialect.Separator == ' ' }, first < 0 ? lines.Length : first);
            var bare = Array.FindIndex(lines, header, end - header, line => !Dialect.IsComment(line) && strict.IsBareRow(line, columns));
            first = bare >= 0 ? bare : first;
        }

        if (first < 0 && !text.Contains('\0') && Array.Exists(lines, StartsLikeRow))
        {
            throw NoRow(lines);
        }

        if (first < 0 || text.Contains('\0'))
        {
            throw FileFault.Because(
                "it is not Arrow, .npy or HDF5, and holds no rows of numbers as text",
                "Give a table of at least two columns in one of these formats, with text in UTF-8.");
        }

        var above = lines[..first];
        var rows = probes.SkipWhile(line => line != lines[first]).ToList();
        if (dialect.Separator == '\t' && header >= 0 && header < first)
        {
            dialect = dialect with { SkipsEmptyCells = !KeepsPlaces(lines[header], rows) };
        }

        var width = WithoutEmptyEnd(dialect.Split(lines[first])).Count;
        var names = Header(above, dialect, width);

        // R gives its row labels no heading, and quotes them.
        if (names?.Count == width - 1 && lines[first].StartsWith("\"1\"", StringComparison.Ordinal) && !lines[first].EndsWith('"'))
        {
            names.Insert(0, "");
        }

        return new(first, dialect, rows.Exists(line => line.Contains('"')), names?.Count ?? width, names, string.Join('\n', above));
    }

    private static bool StartsLikeRow(string line) => line.TrimStart(' ', '\t', '"', ',', ';', '+', '-', '.') is [>= '0' and <= '9', ..];

    /// <summary>Why the first line that starts with a number is no row, in a file that has none.</summary>
    private static InvalidInputException NoRow(string[] lines)
    {
        var index = Array.FindIndex(lines, StartsLikeRow);
        var separator = "\t;|,".FirstOrDefault(lines[index].Contains, ' ');
        var cells = new Dialect(separator, '.').Split(lines[index]).FindAll(cell => cell != "");
        var word = cells.Find(cell => !Cell.TryParse(cell, '.', out _) && !Cell.TryParse(cell, ',', out _));
        var (cause, fix) = word is not null ? ($"'{Quote.Short(word)}' is not a plain number", "Leave units and words out of the cells.")
            : cells.Count < 2 ? ("only one cell is filled", "Give at least two columns of numbers.")
            : ("there are both decimal points and decimal commas", "Use one decimal mark throughout.");
        return FileFault.Because($"it holds no rows of numbers: in line {index + 1}, '{Quote.Short(lines[index])}', {cause}", fix);
    }

    /// <summary>Whether each tab ends one cell, as spreadsheets and pandas write them. Runs of tabs that align columns do not.</summary>
    private static bool KeepsPlaces(string header, List<string> rows) =>
        !header.Trim().Contains("\t\t", StringComparison.Ordinal)
        && rows.TrueForAll(row => row.AsSpan().Count('\t') == header.AsSpan().Count('\t') || !row.Contains('\t'));

    /// <summary>
    /// The last line that names the axis, or else the last line of all if it has a word for each column and is no comment.
    /// </summary>
    private static List<string>? Header(string[] above, Dialect dialect, int width)
    {
        foreach (var (index, line) in above.Index().Reverse().Take(Probes))
        {
            // numpy.savetxt writes the header behind a #, with whatever separator its user typed.
            var readings = Dialect.Separators.Prepend(dialect.Separator)
                .Select(separator => separator == dialect.Separator ? dialect : new(separator, dialect.DecimalMark))
                .SelectMany(reading => new[] { line, BlankBeforePart().Replace(line, "_") }.Select(Undecorated).Select(reading.Split))
                .Select(WithoutEmptyEnd).Where(NamesAxis).ToList();
            if (readings.Count > 0 && (readings.Exists(names => names.Count == width) || !Dialect.IsComment(line)))
            {
                CheckNoRowIsSkipped(above, index + 1, dialect);
                var names = readings.Find(names => names.Count == width) ?? readings[0];
                return WithOtherUnits(names, above[(index + 1)..], dialect);
            }
        }

        var last = Array.FindLastIndex(above, line => !string.IsNullOrWhiteSpace(line) && !Dialect.IsComment(line));
        var cells = last < 0 ? [] : WithoutEmptyEnd(dialect.Split(above[last]));
        if (cells.Count == width && dialect.Numbers(cells) > 0)
        {
            CheckNoRowIsSkipped(above, last, dialect);
        }

        return cells.Count == width && (above[last].Contains('_') || !dialect.SkipsEmptyCells) ? cells : null;
    }

    /// <summary>A row of units under the header may put the axis in days or mHz. That joins its name, which is then no axis.</summary>
    private static List<string> WithOtherUnits(List<string> names, string[] below, Dialect dialect)
    {
        var rows = below.Select(line => dialect.Split(Undecorated(line))).ToList();
        return [.. names.Select((name, i) => rows.Where(cells => i < cells.Count)
            .Select(cells => ColumnNames.OtherUnit($"{name} {cells[i]}")).FirstOrDefault(words => words is not null) ?? name)];
    }

    private static void CheckNoRowIsSkipped(string[] above, int from, Dialect dialect)
    {
        if (Array.FindIndex(above, from, line => !Dialect.IsComment(line) && dialect.Numbers(dialect.Split(line)) > 0) is var bad and >= 0)
        {
            throw FileFault.Because(
                $"line {bad + 1}, '{Quote.Short(above[bad])}', is not a row of numbers",
                "Correct it, with decimal points or decimal commas throughout, or start it with #.");
        }
    }

    private static bool NamesAxis(List<string> cells) => cells.Count(cell => cell != "") > 1 && cells.Exists(ColumnNames.IsAxis);

    private static List<string> WithoutEmptyEnd(List<string> cells) => cells[..(cells.FindLastIndex(cell => cell != "") + 1)];

    /// <summary>The line without its comment mark, and with each unit joined to its name, so that blanks can separate the names.</summary>
    private static string Undecorated(string line) => Decoration().Replace(line, "");

    [GeneratedRegex(@"\r\n|\r|\n")]
    private static partial Regex LineEnd();

    [GeneratedRegex(@"^\s*(#+|%+|!+|//+)\s*(columns\s*:\s*)?|(?<=\w) (?=\([^()\s]+\)|\[[^\[\]\s]+\])", RegexOptions.IgnoreCase)]
    private static partial Regex Decoration();

    [GeneratedRegex(@"(?<=\w) (?=(re|real|im|imag|psd|asd)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex BlankBeforePart();

    [GeneratedRegex($@"^\W*{FileTable.ObservableKey}\s*[:=]\s*([\w./-]+)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^\W*laser[_ ]frequency\s*[:=]\s*([\w.+-]+)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex LaserDeclaration();
}
