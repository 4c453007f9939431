using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures.Ground;

namespace Wavemend.Benchmarks.Studies;

/// <summary>The false-trust study for broad posteriors, on simulated mergers with eleven parameters.</summary>
internal sealed class BroadTrustStudy : IBenchmark
{
    private const int Jobs = 4;

    public string Name => "false-trust-broad";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        // The limits were set on seeds from 1000 up.
        var table = FalseTrustStudy.NewTable("Broad posteriors");
        foreach (var trouble in Enum.GetValues<BroadTrouble>())
        {
            FalseTrustStudy.AddRow(
                table, trouble, [.. Enumerable.Range(1 + Jobs * (int)trouble, Jobs).Select(seed => Judge(trouble, seed))]);
        }

        return table;
    }

    private static double? Judge(BroadTrouble trouble, int seed)
    {
        var job = BroadJob.Make(trouble, seed);
        var (outcome, divergence) = job.Judge();
        var failed = string.Join(' ', outcome.Checks.Where(check => !check.Passed).Select(check => check.Name));
        Console.Error.WriteLine(
            $"{trouble}, seed {seed}, {job.Detail}: {outcome.Verdict} by {outcome.Sampler} "
                + $"after {outcome.AccurateCalls} calls {divergence:F4}{failed}");
        return divergence;
    }
}
