using Spectre.Console;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Results;

namespace Wavemend.Cli.Results;

/// <summary>The summary with which a run ends.</summary>
internal static class ClosingTable
{
    /// <summary>Wider than any row, so that no number is ever broken over two lines.</summary>
    private const int UnlimitedColumns = 1000;

    public static void Write(TextWriter output, JobResult result)
    {
        if (result.Samples > 0)
        {
            var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
            console.Profile.Width = UnlimitedColumns;
            console.Write(Parameters(result));
            output.WriteLine("Medians, with the distances to the ends of the 90% interval.");
            output.WriteLine();
        }

        output.WriteLine($"candidate        {PlainText.Line(result.Id)}");
        if (result.BiasSigma is { } bias)
        {
            output.WriteLine($"{Wording.BiasName(result.Verdict),-17}{Digits.Sigmas(bias)}, over all parameters together");
        }

        output.WriteLine($"accurate calls   {result.AccurateCalls} in {Wording.Count(result.Iterations, "iteration")}");
        output.WriteLine($"verdict          {Wording.Name(result.Verdict)}");
        output.WriteLine(PlainText.Lines(result.Reason));
    }

    private static Table Parameters(JobResult result)
    {
        var table = new Table().Border(TableBorder.Square);
        var columns = ParameterColumn.For(result);
        table.AddColumns([.. columns.Select(column => column.Heading)]);
        foreach (var (name, parameter) in result.Parameters)
        {
            table.AddRow(columns.Select(column => new Text(PlainText.Line(column.Cell(name, parameter)))));
        }

        return table;
    }
}
