using System.Buffers;
using System.Numerics;
using System.Text;
using nietras.SeparatedValues;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Cli.Files.Text;

/// <summary>Reads a table of numbers from text, in whatever dialect it was saved. An empty cell is NaN.</summary>
internal sealed class TextFile
{
    /// <summary>What an empty row may hold. The last is the end-of-file mark of DOS.</summary>
    private static readonly SearchValues<char> Blank = SearchValues.Create(Dialect.Separators + "\"\x1a");

    private readonly Preamble preamble;
    private readonly List<double>[] real;
    private readonly List<double>?[] imaginary;

    /// <summary>
    /// pandas and R write row labels, and a spreadsheet may have a margin: columns without a name in a file that has names.
    /// </summary>
    private readonly bool[] isIgnored;

    /// <summary>The first cell of each column that is a word. A column of nothing but words is a remark, and is left out.</summary>
    private readonly InvalidInputException?[] firstWord;

    private TextFile(Preamble preamble)
    {
        DataTable.CheckSize(FileFault.Field, 1, preamble.Width);
        this.preamble = preamble;
        real = [.. Enumerable.Range(0, preamble.Width).Select(_ => new List<double>())];
        imaginary = new List<double>?[preamble.Width];
        firstWord = new InvalidInputException?[preamble.Width];
        isIgnored = [.. Enumerable.Range(0, preamble.Width)
            .Select(i => preamble.Names?[..(i + 1)].TrueForAll(name => name == "" || ColumnNames.IsRowLabel(name)) == true)];
    }

    public static FileTable Read(Stream stream)
    {
        var file = new TextFile(Preamble.Read(Decoded(stream)));
        var text = Decoded(stream);
        for (var i = 0; i < file.preamble.Lines; i++)
        {
            text.ReadLine();
        }

        try
        {
            using var rows = file.preamble.Dialect.Reader(file.preamble.HasQuotes).From(text);
            var line = file.preamble.Lines;
            foreach (var row in rows)
            {
                file.Add(row, ++line);
            }
        }
        catch (NotSupportedException)
        {
            throw FileFault.Because("a line runs on for megabytes", "Give one row a line, and close every quotation mark.");
        }

        return new([.. file.Columns()], file.preamble.Observable, file.preamble.Names is null ? file.preamble.Text : "")
        {
            LaserHz = Mission.LaserUnits.Parse(file.preamble.LaserHz),
        };
    }

    private IEnumerable<FileColumn> Columns()
    {
        for (var i = 0; i < real.Length; i++)
        {
            if (firstWord[i] is { } fault && !real[i].TrueForAll(double.IsNaN))
            {
                throw fault;
            }

            if (firstWord[i] is null && !isIgnored[i])
            {
                yield return new(preamble.Names?[i], [.. real[i]], imaginary[i]?.ToArray());
            }
        }
    }

    private static StreamReader Decoded(Stream stream)
    {
        stream.Position = 0;
        return new(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
    }

    private void Add(SepReader.Row row, int line)
    {
        if (!row.Span.ContainsAnyExcept(Blank) || Dialect.IsComment(row.Span))
        {
            return;
        }

        var (column, filled) = (0, 0);
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim().Trim('"');
            if (cell.IsEmpty && preamble.Dialect.SkipsEmptyCells)
            {
                continue;
            }

            if (column < real.Length && !isIgnored[column])
            {
                Add(column, cell, line);
            }

            column++;
            filled = cell.IsEmpty ? filled : column;
        }

        if (column < real.Length || filled > real.Length)
        {
            throw FileFault.Because(
                $"line {line} has {filled} cells, and the {(preamble.Names is null ? "first row" : "header")} has {real.Length}",
                "Give every row one number for each column. With decimal commas, separate the cells by semicolons.");
        }

        DataTable.CheckSize(FileFault.Field, real[^1].Count, real.Length);
    }

    private void Add(int column, ReadOnlySpan<char> cell, int line)
    {
        Complex value = double.NaN;
        if (!cell.IsEmpty && !Cell.TryParse(cell, preamble.Dialect.DecimalMark, out value))
        {
            firstWord[column] ??= NoNumber(column, cell, line);
            value = preamble.Names is not null && char.IsLetter(cell[0]) ? double.NaN : throw NoNumber(column, cell, line);
        }
        else if (Cell.IsComplex(cell))
        {
            imaginary[column] ??= [.. new double[real[column].Count]];
        }

        real[column].Add(value.Real);
        imaginary[column]?.Add(value.Imaginary);
    }

    private InvalidInputException NoNumber(int column, ReadOnlySpan<char> cell, int line) => FileFault.Because(
        $"line {line} has '{Quote.Short(cell)}' in column {Quote.Short(preamble.Names?[column] ?? $"{column + 1}")}, which is not a number",
        $"Write plain numbers with the decimal mark '{preamble.Dialect.DecimalMark}' throughout, without grouping or units.");
}
