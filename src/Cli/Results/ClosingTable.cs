using Spectre.Console;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Results;

namespace Wavemend.Cli.Results;

/// <summary>The summary with which a run ends.</summary>
internal static class ClosingTable
{
    /// <summary>Wider than any row, so that no number is ever broken over two lines.</summary>
    private const int UnlimitedColumns = 1000;

    /// <summary>More columns than this would not fit a terminal. The report has them all.</summary>
    private const int MostPeaksInFull = 4;

    public static void Write(TextWriter output, JobResult result)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
        console.Profile.Width = UnlimitedColumns;
        if (result.Samples > 0)
        {
            console.Write(Parameters(result));
            var scope = result.HasSeveralCorrectedPeaks ? " over all peaks" : "";
            output.WriteLine($"Medians{scope}, with the distances to the ends of the 90% interval. {Wording.RoughNote(result)}".TrimEnd());
            output.WriteLine();
        }

        if (result.Peaks is { Count: > 1 })
        {
            console.Write(Plain(PeakTables.Weights(result)));
            if (result.HasSeveralCorrectedPeaks && result.Samples > 0)
            {
                console.Write(Plain(PeakTables.Parameters(result, MostPeaksInFull)));
            }

            output.WriteLine();
        }

        output.WriteLine($"candidate        {PlainText.Line(result.Id)}");
        if (result.BiasSigma is { } bias)
        {
            var place = Wording.BiasPlace(result) is { } words ? $" {words}" : "";
            output.WriteLine($"{Wording.BiasName(result.Verdict),-17}{Digits.Sigmas(bias)}{place}, over all parameters together");
        }

        if (result.Search is { } search)
        {
            output.WriteLine($"searched         {Wording.Extent(search)}: {Wording.Effort(result)}");
        }

        output.WriteLine($"accurate calls   {result.AccurateCalls} in {Wording.Count(result.Iterations, "iteration")}"
            + (result.ApproximateCalls is { } cheap ? $", and {cheap:N0} of the approximate model" : ""));
        if (result.EffectiveSamples is { } effective)
        {
            output.WriteLine($"samples          {result.Samples:N0}, with repeats: worth {effective:N0} independent ones");
        }

        output.WriteLine($"verdict          {Wording.Name(result.Verdict)}");
        output.WriteLine(PlainText.Lines(result.Reason));
    }

    private static Table Parameters(JobResult result)
    {
        var columns = ParameterColumn.For(result);
        var rows = result.Parameters.Select(entry => columns.Select(column => column.Cell(entry.Key, entry.Value)).ToArray());
        return Plain([[.. columns.Select(column => column.Heading)], .. rows]);
    }

    /// <summary>A table whose first row holds the headings, and in which no text is markup.</summary>
    private static Table Plain(IReadOnlyList<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Square);
        table.AddColumns([.. rows[0].Select(heading => new TableColumn(new Text(PlainText.Line(heading))))]);
        foreach (var row in rows.Skip(1))
        {
            table.AddRow(row.Select(cell => new Text(PlainText.Line(cell))));
        }

        return table;
    }
}
