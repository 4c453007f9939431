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
        var table = new Table(
            $"Bad jobs. A trusted posterior is wrong if it lies more than JS {WrongDivergence} from the accurate model's own.",
            "trouble", "jobs", "trusted and right", "trusted and wrong", "refused", "worst trusted JS");
        foreach (var trouble in Enum.GetValues<Trouble>())
        {
            double[] trusted = [.. jobs.Select(job => Judge(trouble, job.Source, job.Seed)).OfType<double>()];
            var wrong = trusted.Count(divergence => divergence > WrongDivergence);
            table.Row(
                trouble, jobs.Length, trusted.Length - wrong, wrong, jobs.Length - trusted.Length, trusted.Length > 0 ? trusted.Max() : "");
        }

        return table;
    }

    private static double? Judge(Trouble trouble, Injection source, int seed)
    {
        var job = BadJob.Make(trouble, source, seed);
        var (outcome, divergence) = job.Judge();
        Console.Error.WriteLine(
            $"{trouble}, seed {seed}, {job.Detail}: {outcome.Verdict} after {outcome.AccurateCalls} calls {divergence:F4}");
        return divergence;
    }
}
