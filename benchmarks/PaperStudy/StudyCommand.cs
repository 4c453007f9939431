using System.CommandLine;
using Wavemend.Benchmarks.Frame;

namespace Wavemend.Benchmarks.PaperStudy;

/// <summary>Remakes the figures and numbers of Liu, Li and Chua (arXiv:2307.07233). docs/paper.md shows the result.</summary>
internal static class StudyCommand
{
    public static Command Create()
    {
        var folder = new Option<string>("--out") { Description = "The folder for the figures.", Required = true };
        var part = new Option<string>("--only") { Description = "Run one half of the study." };
        part.AcceptOnlyFromAmong("designs", "posteriors");
        var command = new Command("paper-study", "Remake the paper's results, and print its values beside ours.") { folder, part };
        command.SetAction(line =>
        {
            var (source, figures) = (new StudySource(), new Figures(Directory.CreateDirectory(line.GetRequiredValue(folder)).FullName));
            var table = new Table("The paper's results and ours.", "quantity", "paper", "Wavemend");
            if (line.GetValue(part) is null or "designs")
            {
                new DesignStudy(source, figures, table).Run();
            }

            if (line.GetValue(part) is null or "posteriors")
            {
                new PosteriorStudy(source, figures, table).Run();
            }

            Console.WriteLine(table);
        });
        return command;
    }
}
