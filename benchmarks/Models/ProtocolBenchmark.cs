using System.Diagnostics;
using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;
using Wavemend.Runtime.Models.Outside;

namespace Wavemend.Benchmarks.Models;

/// <summary>What the protocol adds to a call of an outside model. Two processes share the work, so it is timed by the clock.</summary>
internal sealed class ProtocolBenchmark : IBenchmark
{
    private const int Calls = 2000;

    public string Name => "outside-model";

    public Table Run(Peers peers)
    {
        string[] command =
            ["env", $"PYTHONPATH={Repository.PathTo("python/src")}", peers.Python, Repository.PathTo("benchmarks/Models/idle_model.py")];
        using var model = new OutsideModel("idle", new() { Command = command });
        var table = new Table("A call of a Python model that does no work: 14 parameters, two channels.", "bins", "median, ms", "mean, ms");
        try
        {
            foreach (var bins in (int[])[2_045, 78_895])
            {
                var times = Milliseconds(model, bins);
                table.Row(bins, times.Median(), times.Mean());
            }
        }
        catch (InvalidInputException fault)
        {
            throw new PeerException($"Give a Python that has numpy and pyarrow with --python.\n{fault.Message}");
        }

        return table;
    }

    private static double[] Milliseconds(OutsideModel model, int bins)
    {
        var (point, spectrum) = (new double[model.Parameters.Count], new Complex[2 * bins]);
        var generator = model.Prepare(new(new(1e7, 1, bins), ["I", "II"], new Dictionary<string, JsonElement>(), point));
        return [.. Enumerable.Range(0, Calls).Select(_ =>
        {
            var began = Stopwatch.GetTimestamp();
            generator.Generate(point, spectrum);
            return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        })];
    }
}
