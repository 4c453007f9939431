using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Iterations;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Records;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Observations;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Noise.Series;

namespace Wavemend.Pipeline.Tests.Messages;

/// <param name="Rewrite">Reads bytes of this kind, and writes what it read.</param>
internal sealed record Example(ArrowDocument Document, Func<byte[], ArrowDocument> Rewrite)
{
    /// <summary>A value that is still written in version 1, if there is one.</summary>
    public ArrowDocument? First { get; init; }
}

/// <summary>One small value of every message and every stored object.</summary>
internal static class Examples
{
    private const string Job = "0123456789abcdef0123456789abcdef";
    private const string Candidate = """
        {"id":"example","observation":"lisa","approximate":{"model":"inspiral-spa","options":{"tail_weight":0.99}},
         "accurate":{"model":"inspiral-spa"},"estimate":{"chirp_mass":1e5,"eta":0.16},"fixed":{"time":9e4,"phase":2,"dist":20}}
        """;

    private static readonly DateTimeOffset Noon = new(2035, 1, 1, 12, 0, 0, TimeSpan.Zero);
    private static readonly WantedCall Call = new(1, "inspiral-spa", $"spectra/{Job}{Job}/{Job}.arrows");
    private static readonly NamedArrays Arrays = new NamedArrays().Add("rows", [[1, 2], [3]]).Add("none", Array.Empty<double[]>());
    private static readonly DataTable Table =
        new([new("frequency_hz", [0.002, 0.003]), new("I_re", [1e-19, 0]), new("I_im", [0, 2e-19])], "strain");

    private static readonly Observation Plain = new(new(new(1e3, 2, 1), ["I"], [new(1, 2)]), [1e-40], new(5, 10, 0), "strain", "lisa");
    private static readonly SeriesNoise Gappy = new(100, 10, [new(new([0, 1e3], [1e-3, 0.05], [[1, 2], [3, 4]]), [new(20, 30)])]);

    private static readonly JobResult Result = new("example", Job, Verdict.Untrusted, "The call budget ran out.", 9, 2)
    {
        Samples = 2,
        Parameters = new() { ["eta"] = new(0.16, new UniformPrior(0.01, 0.25)) },
        Provenance = new() { Version = "0.1.0", Recipe = "auto" },
    };

    public static IReadOnlyDictionary<string, Example> ByKind { get; } = new[]
    {
        Of(new Segment("lisa", new Part(0, 2), Table), Segment.Write, Segment.Read),
        Of([Candidate], CandidateBatch.Write, CandidateBatch.Read),
        Step(StepMessage.RequestFormat, "call-requests", Call) with { First = Step(StepMessage.RequestFormat, "requests").Document },
        Of(new CallRequest(1, Call, [1e5, 0.16], Plain.Layout), CallRequest.Stored.Write, CallRequest.Stored.Read),
        Of(new Claim("pod-1", 3, 17, Noon, new Rank(5, Noon).Headers, [1, 2, 3]), Claim.Stored.Write, Claim.Stored.Read),
        Step(StepMessage.ModelFormat, "models"),
        Of(
            new ResultMessage(Result, [[0.15], [0.17]], [[0.2]]) { Whole = Refer($"results/{Job}") },
            ResultMessage.Write,
            ResultMessage.Read),
        Of(new DeadLetter("wavemend.segments", 3, 17, "It is not Arrow.", [1, 2, 3]), DeadLetter.Write, DeadLetter.Read),
        Of(new TrainingRequest(1, [[1e5, 0.16]], Arrays), IterationTables.Write, IterationTables.ReadRequest),
        Of(new CallRecord(new(4, [1e5, 0.16], null), $"spectra/{Job}{Job}/{Job}.arrows"), CallTables.Write, CallTables.ReadRecord) with
        {
            First = CallTables.Write(new CallRecord(new(4, [1e5, 0.16], [new(1, 2), new(3, 4)]))),
        },
        Of(new SharedSpectrum([1e5, 0.16], [new(1, 2), new(3, 4)]), CallTables.Write, CallTables.ReadSpectrum),
        Of(new JobDefinition(Candidate, Plain.Layout, "1", "2"), JobDefinition.Stored.Write, JobDefinition.Stored.Read),
        Of(new ErrorModel("auto", 1, 1, 9, Arrays), IterationTables.Write, IterationTables.ReadModel),
        Of(Arrays, ArrayTables.Write, ArrayTables.Read),
        Of(Plain with { Series = new(Gappy, [1, 2, 3, 4], Plain.Layout), DensityError = 0.02 }, JobData.Write, JobData.Read) with
        {
            First = JobData.Write(Plain),
        },
        Of(new Submission(Candidate, Noon), Submission.Stored.Write, Submission.Stored.Read),
        Of(new JobPin("1", "2", Noon, 4), JobPin.Stored.Write, JobPin.Stored.Read),
        Of(new Note("cpu"), Note.Stored.Write, Note.Stored.Read),
    }.ToDictionary(example => example.Document.Format.Kind);

    private static Example Of<T>(T value, Func<T, ArrowDocument> write, ObjectReader<T> read) =>
        new(write(value), bytes => write(read(bytes)));

    private static Example Step(ArrowFormat format, string folder, WantedCall call = null) =>
        Of(
            new StepMessage(Job, 1, Refer($"jobs/{Job}/{folder}/000001")) { Call = call },
            step => step.Write(format),
            bytes => StepMessage.Read(bytes, format));

    private static ObjectReference Refer(string key) => ObjectReference.To($"{key}.arrows", []);
}
