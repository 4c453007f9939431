using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

/// <summary>More jobs of the kind in <see cref="FalseTrustStudy"/> that is most often trusted and wrong.</summary>
internal sealed class JumpStudy : IBenchmark
{
    public string Name => "false-trust-jumps";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        const Trouble Jump = Trouble.DiscontinuousModel;
        var (table, source) = (FalseTrustStudy.NewTable("Small inspirals on seeds 101 to 180"), Injection.SmallInspiral.AtSnr(200));
        FalseTrustStudy.AddRow(table, Jump, [.. Enumerable.Range(101, 80).Select(seed => FalseTrustStudy.Judge(Jump, source, seed))]);
        return table;
    }
}
