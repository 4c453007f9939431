using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

/// <summary>Spoils jobs on purpose, and counts how often a wrong posterior is trusted.</summary>
internal sealed class FalseTrustStudy : IBenchmark
{
    private const double WrongDivergence = 0.01;

    public string Name => "false-trust";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        // The recipe was developed on seeds from 1000 up.
        (Injection Source, int Seed)[] jobs =
        [
            .. Enumerable.Range(1, 16).Select(seed => (Injection.SmallInspiral.AtSnr(200), seed)),
            .. Enumerable.Range(17, 4).Select(seed => (ShortEmri.Source.AtSnr(100), seed)),
        ];
        var table = NewTable("Bad jobs");
        foreach (var trouble in Enum.GetValues<Trouble>())
        {
            AddRow(table, trouble, [.. jobs.Select(job => Judge(trouble, job.Source, job.Seed))]);
        }

        return table;
    }

    public static Table NewTable(string subject) => new(
        $"{subject}. A trusted posterior is wrong if it lies more than JS {WrongDivergence} from the accurate model's own.",
        "trouble", "jobs", "trusted and right", "trusted and wrong", "refused", "worst trusted JS");

    /// <param name="divergences">One for each job: null if it was not trusted.</param>
    public static void AddRow(Table table, Enum trouble, double?[] divergences)
    {
        double[] trusted = [.. divergences.OfType<double>()];
        var (wrong, refused) = (trusted.Count(divergence => divergence > WrongDivergence), divergences.Length - trusted.Length);
        table.Row(trouble, divergences.Length, trusted.Length - wrong, wrong, refused, trusted.Length > 0 ? trusted.Max() : "");
    }

    public static double? Judge(Trouble trouble, Injection source, int seed)
    {
        var job = BadJob.Make(trouble, source, seed);
        var (outcome, divergence) = job.Judge();
        Console.Error.WriteLine(
            $"{trouble}, seed {seed}, {job.Detail}: {outcome.Verdict} after {outcome.AccurateCalls} calls {divergence:F4}");
        return divergence;
    }
}
