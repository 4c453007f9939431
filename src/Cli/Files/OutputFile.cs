using System.Globalization;
using Wavemend.Cli.Results;
using Wavemend.Contracts.Observations;

namespace Wavemend.Cli.Files;

/// <summary>Writes a user's output file. A path that cannot take it is bad input.</summary>
internal static class OutputFile
{
    /// <summary>Makes a folder, so that a bad path is refused before the work and not after it.</summary>
    public static void MakeFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                $"--out {path}", $"the folder cannot be made: {fault.Message.TrimEnd('.')}", "Choose another path.");
        }
    }

    /// <summary>CSV with every digit. It is written as it is made, since years of samples are gigabytes of text.</summary>
    public static void WriteTable(string path, DataTable table)
    {
        using var file = File.Create(path);
        file.Write(SamplesCsv.Write(table.Columns.Select(column => column.Name), []));
        using var text = new StreamWriter(file);
        for (var row = 0; row < table.Rows; row++)
        {
            text.Write(string.Join(',', table.Columns.Select(column => column.Values[row].ToString(CultureInfo.InvariantCulture))));
            text.Write('\n');
        }
    }
}
