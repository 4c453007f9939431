using System.CommandLine;
using System.Numerics;
using Wavemend.Cli.Files;
using Wavemend.Cli.Options;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Commands;

/// <summary>The template at a candidate's estimate, exactly as the likelihood would compare it with a data file.</summary>
internal static class WaveformCommand
{
    public static Command Create()
    {
        var file = new Option<string>("--out") { Description = "The CSV file to write.", HelpName = "file", Required = true };
        var approximate = new Option<bool>("--approximate") { Description = "Call the approximate model instead of the accurate one." };
        var command = new Command("waveform", "Write the template at a candidate's estimate, like a data file.") { file, approximate };
        var input = new InputOptions(command, "--like", forJob: false);
        var settings = new SettingsOptions(command);
        command.SetAction(line =>
        {
            var path = line.GetValue(file)!;
            if (path.Length == 0 || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
            {
                throw new InvalidInputException($"--out {path}", "this is not the path of a file", "Give a name such as template.csv.");
            }

            using var catalogue = ModelCatalogue.Of(settings.Read(line));
            var (table, candidate) = input.Read(line);
            var models = ModelBinder.Bind(candidate, catalogue);
            models.CheckObservable(table.Observable);
            var (layout, grid, sampling, _) = Selection.Of(table, candidate);
            var generator = (line.GetValue(approximate) ? models.Approximate : models.Accurate)
                .CheckedFor(new(grid, layout.Channels, sampling));
            OutputFile.MakeFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);

            var template = new Spectrum(grid, layout.Channels, new Complex[layout.Channels.Count * grid.Bins]);
            generator.Generate(models.Estimate, template.Values);
            OutputFile.WriteTable(path, SpectrumTables.Like(template, sampling));
            return ExitStatus.Done;
        });
        return command;
    }
}
