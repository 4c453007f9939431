using System.Globalization;

namespace Wavemend.Fixtures;

/// <summary>A clean CSV file of numbers under a header, read without any of the product's code.</summary>
public sealed record NumberTable(string[] Names, double[][] Rows)
{
    public static NumberTable Read(string path)
    {
        var lines = File.ReadAllLines(path);
        return new(
            lines[0].Split(','),
            [.. lines.Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())]);
    }

    public double[] Column(string name) => [.. Rows.Select(row => row[Array.IndexOf(Names, name)])];
}
