using System.Numerics;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Observations;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;
using Wavemend.Waveforms.Inspiral;
using Wavemend.Waveforms.Models;

namespace Wavemend.Pipeline.Tests.Workers;

/// <summary>The cheapest job that takes two iterations and ends trusted.</summary>
internal static class SmallJob
{
    public static readonly Injection Injection = Injection.SmallInspiral with
    {
        Grid = new(1e5, 300, 120),
        Free = [("chirp_mass", null), ("eta", null)],
        ApproximateOptions = """{"tail_weight": 0.999}""",
    };

    private static readonly Trial Source = Injection.Prepare();

    public static DataTable Data { get; } = SpectrumTables.InFrequency(Source.Spectrum);

    public static Candidate Candidate { get; } = CandidateOf(Source);

    /// <summary>What <c>infer</c> gives.</summary>
    public static ResultMessage Expected { get; } = Infer(Data, Candidate);

    public static Candidate CandidateOf(Trial source) => CandidateReader.Read("""
        {
          "id": "small", "observation": "small", "samples": 600,
          "approximate": { "model": "inspiral-spa", "options": { "tail_weight": 0.999 } }, "accurate": { "model": "probe" },
          "estimate": { "eta": 0.16 }, "fixed": { "time": 9e4, "phase": 2, "dist": 20 }
        }
        """u8.ToArray()) with
    {
        Estimate = source.Job.Templates.Parameters.Select(parameter => parameter.Name).Zip(source.Job.Start).ToDictionary(),
    };

    public static Segment[] Parts(DataTable table = null, string name = "small") =>
        [.. Enumerable.Range(0, 3).Select(i => new Segment(name, new Part(i, 3), (table ?? Data).Slice(40 * i, 40)))];

    public static ResultMessage Infer(DataTable table, Candidate candidate)
    {
        using var folder = new TemporaryFolder();
        using var catalogue = new ModelCatalogue(new ProbeModel());
        using var state = new ResumeFolder(folder.Root);
        var (result, outcome) = new LocalJob(table, candidate, catalogue).Run(state, Trial.Bench());
        return new(result, outcome.Samples, outcome.ApproximateSamples);
    }
}

/// <summary>The small model under another name, with a hook inside each call.</summary>
internal sealed class ProbeModel : IWaveformModel
{
    private readonly InspiralModel model = new();
    private int calls;

    public string Name { get; init; } = "probe";

    public string Version { get; set; } = "1";

    public IReadOnlyList<ModelParameter> Parameters => model.Parameters;

    public string Observable => model.Observable;

    public int Calls => calls;

    /// <summary>Gets the number of the call, from 1.</summary>
    public Action<int> InCall { get; set; }

    public IWaveformGenerator Prepare(WaveformSetup setup) => new Generator(this, model.Prepare(setup));

    private sealed class Generator(ProbeModel probe, IWaveformGenerator inner) : IWaveformGenerator
    {
        public int Concurrency => 1;

        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum)
        {
            var number = Interlocked.Increment(ref probe.calls);
            probe.InCall?.Invoke(number);
            inner.Generate(parameters, spectrum);
        }
    }
}
