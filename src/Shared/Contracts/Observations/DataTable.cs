using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Wavemend.Contracts.Candidates;

namespace Wavemend.Contracts.Observations;

internal sealed record DataColumn(string Name, double[] Values);

/// <summary>Named columns of numbers, from whatever file or message. <see cref="DataLayout"/> gives them their meaning.</summary>
/// <param name="Observable">What the channels measure, if the source says: a name, or "name/units".</param>
internal sealed record DataTable(IReadOnlyList<DataColumn> Columns, string? Observable = null)
{
    /// <summary>The band that the filters which the data have been through left as it was. Null if there were none.</summary>
    public FrequencyBand? Passband { get; init; }

    public int Rows => Columns.Count == 0 ? 0 : Columns[0].Values.Length;

    /// <summary>Refuses a table of this size, before it is read or joined.</summary>
    public static void CheckSize(string field, long rows, long columns)
    {
        const int MostColumns = 1 + 3 * Limits.Channels;
        if (rows > Limits.Rows || columns > MostColumns || rows * columns > Limits.TableValues)
        {
            throw new InvalidInputException(
                field,
                $"{rows} rows of {columns} columns pass the limit of "
                    + $"{Limits.Rows} rows, {MostColumns} columns or {Limits.TableValues} numbers",
                "Use a shorter window, a narrower band or fewer channels.");
        }
    }

    /// <summary>The rows of the pieces, one after another. Their columns may come in any order.</summary>
    public static DataTable Concatenate(IReadOnlyList<DataTable> pieces)
    {
        static string Names(DataTable table) =>
            string.Join(", ", table.Columns.Select(column => column.Name).Order(StringComparer.Ordinal));

        var first = pieces[0];
        if (pieces.FirstOrDefault(piece => Names(piece) != Names(first)) is { } other)
        {
            throw new InvalidInputException(
                "columns", $"one piece has {Names(first)} and another has {Names(other)}", "Give every piece the same columns.");
        }

        var observable = Observables.Agreed("observable", pieces.Select((piece, i) => ($"piece {i + 1}", piece.Observable)));
        var rows = pieces.Sum(piece => (long)piece.Rows);
        CheckSize("data", rows, first.Columns.Count);
        var columns = first.Columns.Select(column => column with { Values = new double[rows] }).ToDictionary(column => column.Name);
        var row = 0;
        foreach (var piece in pieces)
        {
            foreach (var column in piece.Columns)
            {
                column.Values.CopyTo(columns[column.Name].Values, row);
            }

            row += piece.Rows;
        }

        return new([.. columns.Values], observable) { Passband = first.Passband };
    }

    public DataTable Slice(int start, int count) => count == Rows
        ? this
        : this with { Columns = [.. Columns.Select(column => column with { Values = column.Values[start..(start + count)] })] };

    /// <summary>A hash of the content in lower-case hexadecimal, whatever the order of the columns.</summary>
    public string Sha256()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{Observable}\n{Rows}\n"));
        foreach (var column in Columns.OrderBy(column => column.Name, StringComparer.Ordinal))
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{column.Name}\n"));
            hash.AppendData(MemoryMarshal.AsBytes(column.Values.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
