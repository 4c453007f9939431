using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Jobs;

internal sealed class InferBenchmark : IBenchmark
{
    private const int Rounds = 9;

    public string Name => "infer";

    /// <summary>The round of median cost. The two sides take turns, so a change in the machine's speed falls on both.</summary>
    public static (double Clock, double Processor, double Megabytes, double Few) Measure(Peers peers, string? program = null) =>
        Enumerable.Range(0, Rounds)
        .Select(_ =>
        {
            var known = new ReferenceCase("paper");
            using var run = new InferRun(peers, ["infer", "--data", known.Data], known.Candidate(), program);
            return (Clock: run.ClockSeconds, run.ProcessorSeconds, run.Megabytes, Few: peers.FewWaveformSeconds());
        })
        .OrderBy(round => round.Clock / round.Few)
        .ElementAt(Rounds / 2);

    public Table Run(Peers peers)
    {
        using var folder = new TemporaryFolder();
        var table = new Table(
            $"All of `infer` on the paper's case, from start-up to the report. The median of {Rounds} rounds.",
            "build", "one FEW waveform, s", "clock, s", "FEW waveforms", "processor time, s", "MB");
        foreach (var (name, program) in new[] { ("the installed tool", Builds.Shipped(folder)), ("`dotnet build`", ChildProcess.Wavemend) })
        {
            var (clock, processor, megabytes, few) = Measure(peers, program);
            table.Row(name, few, clock, clock / few, processor, megabytes);
        }

        return table;
    }
}
