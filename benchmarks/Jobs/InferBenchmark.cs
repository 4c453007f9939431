using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Jobs;

internal sealed class InferBenchmark : IBenchmark
{
    private const int Rounds = 5;

    public string Name => "infer";

    /// <summary>The round of median cost. The two sides take turns, so a change in the machine's speed falls on both.</summary>
    public static (double Clock, double Processor, double Megabytes, double Few) Measure(Peers peers) => Enumerable.Range(0, Rounds)
        .Select(_ =>
        {
            var known = new ReferenceCase("paper");
            using var run = new InferRun(peers, known.Data, known.Candidate());
            return (Clock: run.ClockSeconds, run.ProcessorSeconds, run.Megabytes, Few: peers.FewWaveformSeconds());
        })
        .OrderBy(round => round.Clock / round.Few)
        .ElementAt(Rounds / 2);

    public Table Run(Peers peers)
    {
        var (clock, processor, megabytes, few) = Measure(peers);
        return new Table(
            $"All of `infer` on the paper's case, from start-up to the report. The median of {Rounds} rounds.",
            "measure", "s", "FEW waveforms")
            .Row("one FEW waveform", few, 1.0)
            .Row($"`infer` by the clock, in {megabytes:N0} MB", clock, clock / few)
            .Row("`infer` in processor time, over all cores", processor, processor / few);
    }
}
