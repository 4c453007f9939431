using Wavemend.Benchmarks.Frame;
using Wavemend.Cli.Operations;

namespace Wavemend.Benchmarks.Pipeline;

/// <summary>Whether a worker grows with the jobs that it has done.</summary>
internal sealed class MemoryBenchmark : IBenchmark
{
    private const int Jobs = 1000;
    private const int JobsBetweenLooks = 100;

    public string Name => "pipeline-memory";

    public string Page => "operations.md";

    public Table Run(Peers peers)
    {
        var table = new Table($"One worker on two cores. {WorkerSite.Description}", "canary jobs done", "resident memory (MB)");
        using var site = new WorkerSite(CanaryJob.Make(), "0,1");
        for (var done = JobsBetweenLooks; done <= Jobs; done += JobsBetweenLooks)
        {
            site.RunQueue(JobsBetweenLooks);
            table.Row($"{done}", site.ResidentBytes / 1e6);
        }

        return table;
    }
}
