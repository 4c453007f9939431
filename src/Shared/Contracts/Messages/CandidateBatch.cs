using Wavemend.Contracts.Arrow;

namespace Wavemend.Contracts.Messages;

/// <summary>Candidates, each as the JSON of a candidate file. They stay text here, so that a bad one cannot spoil the others.</summary>
internal static class CandidateBatch
{
    public static readonly ArrowFormat Format = new("candidates", 1);

    private const string Column = "candidate";

    public static ArrowDocument Write(params IEnumerable<string?> candidates) => new(Format, ArrowColumn.Texts(Column, candidates));

    public static string?[] Read(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, Format);
        return table.Rows <= Limits.BatchRows
            ? table.Texts(Column)
            : throw new InvalidInputException(Column, $"the batch has {table.Rows} rows", $"Send at most {Limits.BatchRows} at a time.");
    }
}
