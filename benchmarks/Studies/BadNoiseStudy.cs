using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

/// <summary>The study of false trust, for time series whose noise is not what the candidate says.</summary>
internal sealed class BadNoiseStudy : IBenchmark
{
    private const int Jobs = 12;

    public string Name => "false-trust-noise";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        var table = FalseTrustStudy.NewTable("Time series with bad noise");
        foreach (var trouble in Enum.GetValues<NoiseTrouble>())
        {
            FalseTrustStudy.AddRow(table, trouble, [.. Enumerable.Range(1, Jobs).Select(seed => Judge(trouble, seed))]);
        }

        return table;
    }

    private static double? Judge(NoiseTrouble trouble, int seed)
    {
        var job = BadNoise.Make(trouble, seed);
        var (outcome, divergence) = job.Judge();
        var failed = string.Join(", ", outcome.Checks.Where(check => !check.Passed).Select(check => check.Name));
        Console.Error.WriteLine($"{trouble}, seed {seed}, {job.Detail}: {outcome.Verdict} {divergence:F4}{failed}");
        return divergence;
    }
}
