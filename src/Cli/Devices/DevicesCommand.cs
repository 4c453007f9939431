using System.CommandLine;
using System.Text.Json;
using Wavemend.Cli.Terminal;

namespace Wavemend.Cli.Devices;

internal static class DevicesCommand
{
    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print one JSON object for each device." };
        var command = new Command("devices", "List, test and time the devices that --device can choose.") { json };
        command.SetAction(line =>
        {
            var status = ExitStatus.Done;
            foreach (var report in DeviceReport.OfThisMachine())
            {
                Console.WriteLine(line.GetValue(json) ? JsonSerializer.Serialize(report, SnakeCase) : PlainText.Lines(Describe(report)));
                status = report.Refusal is null ? status : ExitStatus.Failed;
            }

            return status;
        });
        return command;
    }

    private static string Describe(DeviceReport report)
    {
        var memory = report.MemoryBytes is { } bytes ? $", {bytes / 1e9:f1} GB" : "";
        var heading = $"{report.Name}{memory}{(report.ChosenByAuto ? " (taken by --device auto)" : "")}";
        var selfTest = report.MemoryBytes is null ? "is the reference" : "passed";
        return report.Refusal is not null ? $"{heading}\n  self-test      {report.Refusal}" : $"""
            {heading}
              self-test      {selfTest}
              Gram matrix    {report.GramGflops:f1} Gflop/s
              training step  {report.TrainingStepS:f3} s for {DeviceReport.Points} points
            """;
    }
}
