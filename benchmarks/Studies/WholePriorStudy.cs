using System.Collections.Concurrent;
using System.Globalization;
using MathNet.Numerics.Statistics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures.WholePrior;

namespace Wavemend.Benchmarks.Studies;

/// <summary>Runs small random problems with several peaks or a long tail, and counts how often a wrong posterior is trusted.</summary>
/// <remarks>
/// Seeds 181 to 240 are for reporting. Choose limits on others, with the environment variables WHOLE_PRIOR_FIRST_SEED,
/// WHOLE_PRIOR_COUNT (of each kind) and WHOLE_PRIOR_KIND (names of <see cref="WholePriorKind"/>, with commas between).
/// </remarks>
internal sealed class WholePriorStudy : IBenchmark
{
    private const double WrongDivergence = 0.01;

    public string Name => "whole-prior";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        var first = int.Parse(Setting("FIRST_SEED") ?? "181", CultureInfo.InvariantCulture);
        var count = int.Parse(Setting("COUNT") ?? "60", CultureInfo.InvariantCulture);
        var kinds = Setting("KIND")?.Split(',').Select(name => Enum.Parse<WholePriorKind>(name, ignoreCase: true))
            ?? Enum.GetValues<WholePriorKind>();
        var problems = kinds.SelectMany(kind => Enumerable.Range(first, count).Select(seed => (Kind: kind, Seed: seed)));
        var results = Partitioner.Create(problems, EnumerablePartitionerOptions.NoBuffering)
            .AsParallel()
            .Select(problem => Judge(problem.Kind, problem.Seed))
            .ToList();

        var table = new Table(
            $"Random problems on seeds {first} to {first + count - 1}. A trusted posterior is wrong if it lies more than "
                + $"JS {WrongDivergence} from the accurate model's own over the whole prior.",
            "kind", "jobs", "trusted and right", "trusted and wrong", "refused", "worst trusted JS", "median calls", "most calls");
        foreach (var kind in results.GroupBy(result => result.Kind).OrderBy(group => group.Key))
        {
            AddRow(table, kind.Key, [.. kind]);
        }

        return AddRow(table, "all", results);
    }

    private static string? Setting(string name) => Environment.GetEnvironmentVariable($"WHOLE_PRIOR_{name}");

    private static Table AddRow(Table table, object name, List<Result> results)
    {
        double[] trusted = [.. results.Select(result => result.Divergence).OfType<double>()];
        var right = trusted.Count(divergence => divergence <= WrongDivergence);
        return table.Row(
            name,
            results.Count,
            right,
            trusted.Length - right,
            results.Count - trusted.Length,
            trusted.Length > 0 ? trusted.Max() : "",
            results.Select(result => (double)result.Calls).Median(),
            results.Max(result => result.Calls));
    }

    private static Result Judge(WholePriorKind kind, int seed)
    {
        var job = WholePriorJob.Make(kind, seed);
        var (outcome, divergence) = job.Judge();
        var finding = divergence is null ? outcome.Reason : $"JS {divergence:F4}{(divergence <= WrongDivergence ? "" : " WRONG")}";
        Console.Error.WriteLine($"{kind}, seed {seed}, {job.Detail}: {outcome.Verdict} after {outcome.AccurateCalls} calls. {finding}");
        return new Result(kind, outcome.AccurateCalls, divergence);
    }

    private sealed record Result(WholePriorKind Kind, int Calls, double? Divergence);
}
