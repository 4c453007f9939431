using System.CommandLine;
using System.Text.Json;
using Wavemend.Cli.Terminal;

namespace Wavemend.Cli.Operations;

/// <summary>Prints an operator command's items, one a line: as text, or with <c>--json</c> as JSON.</summary>
internal sealed class Printing
{
    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object a line." };

    public Printing(Command command) => command.Options.Add(json);

    public void Print(ParseResult line, object item, params IEnumerable<string> text) => Console.WriteLine(
        line.GetValue(json) ? JsonSerializer.Serialize(item, SnakeCase) : string.Join(Environment.NewLine, text.Select(PlainText.Line)));
}
