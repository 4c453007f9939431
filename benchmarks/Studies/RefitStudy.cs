using MathNet.Numerics.Statistics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

/// <summary>Jobs that build on an earlier one: what they cost, and whether a wrong one is trusted.</summary>
internal sealed class RefitStudy : IBenchmark
{
    private const double WrongDivergence = 0.01;

    public string Name => "refits";

    public string Page => "refitting.md";

    public Table Run(Peers peers)
    {
        // The recipe was developed on seeds from 1000 up.
        (Injection Source, int Seed)[] jobs =
        [
            .. Enumerable.Range(1, 8).Select(seed => (Injection.SmallInspiral.AtSnr(200), seed)),
            .. Enumerable.Range(9, 2).Select(seed => (ShortEmri.Source.AtSnr(100), seed)),
        ];
        var table = new Table(
            "Eight small inspirals and two short EMRIs of each kind. JS is against the accurate model's own posterior, and above "
                + $"{WrongDivergence} a trusted job is wrong.",
            "what differs", "trusted and right", "trusted and wrong", "refused", "worst trusted JS", "median calls, earlier job",
            "median new calls", "most new calls", "within one batch and 2 more");
        foreach (var change in Enum.GetValues<Change>())
        {
            var runs = jobs.Select(job => Refit.Make(change, job.Source, job.Seed).Judge()).ToList();
            double[] trusted = [.. runs.Select(run => run.Divergence).OfType<double>()];
            var wrong = trusted.Count(divergence => divergence > WrongDivergence);
            Console.Error.WriteLine($"{change}: {string.Join(", ", runs.Select(run => $"{run.Later.AccurateCalls} {run.Divergence:F4}"))}");
            table.Row(
                change, trusted.Length - wrong, wrong, runs.Count - trusted.Length, trusted.Length > 0 ? trusted.Max() : "",
                runs.Select(run => (double)run.Earlier.AccurateCalls).Median(),
                runs.Select(run => (double)run.Later.AccurateCalls).Median(),
                runs.Max(run => run.Later.AccurateCalls),
                runs.Where((run, i) => run.Divergence is not null && run.Later.AccurateCalls <= jobs[i].Source.Free.Length + 3).Count());
        }

        return table;
    }
}
