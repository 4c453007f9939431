using System.Numerics;
using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Inspiral;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Tests.Commands;

public sealed class ResumeFolderTests : IDisposable
{
    private static readonly Job Job = Injection.SmallInspiral.AtTruth().Job;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("2", "data", "another version of the accurate model")]
    [InlineData("1", "other", "other data")]
    public void Claim_AfterAChange_IsRefused(string version, string data, string expected)
    {
        Claim(new Model("1"), "data");

        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Claim(new Model(version), data)).Message);
    }

    [Fact]
    public void Claim_FolderWithAnotherCommandsResult_IsRefused()
    {
        File.WriteAllText(folder.PathTo("samples.csv"), "M\n1\n");

        Assert.Throws<InvalidInputException>(() => Claim(new Model("1"), "data"));
    }

    [Fact]
    public void ForgetFailedCalls_HasOnlyThoseMadeAgain()
    {
        var (broken, mended) = (new Model("1") { FailsAt = 7 }, new Model("1"));
        Assert.NotNull(Claim(broken, "data").Make(0, [[6], [7], [8]]).ToList()[1].Failure);

        using var state = new ResumeFolder(folder.Root);
        state.ForgetFailedCalls();

        Assert.All(Claim(mended, "data").Make(0, [[6], [7], [8]]), call => Assert.Null(call.Failure));
        Assert.Equal([7], mended.Calls);
    }

    [Fact]
    public void ForgetFailedCalls_WhenAllFailed_FreesTheFolderForAMendedModel()
    {
        Assert.NotNull(Claim(new Model("1") { FailsAt = 7 }, "data").Make(0, [[7]]).Single().Failure);

        using var state = new ResumeFolder(folder.Root);
        state.ForgetFailedCalls();

        Assert.Null(Claim(new Model("2"), "data").Make(0, [[7]]).Single().Failure);
    }

    [Theory]
    [InlineData("auto", "own", true)]
    [InlineData("paper", "own", true)]
    [InlineData("auto", "inspiral-spa", true)]
    [InlineData("paper", "inspiral-spa", false)]
    public void Claim_StoresEveryCall_ButABuiltInModelsForThePaperRecipe(string recipe, string name, bool isStored)
    {
        var model = new Model("1") { FailsAt = 7 };
        var calls = Claim(model, "data", $$"""{"recipe": "{{recipe}}", "accurate": {"model": "{{name}}"} }""");

        Assert.Equal([(3, false), (4, true)], calls.Make(3, [[6], [7]]).Select(call => (call.Number, call.Spectrum is null)));
        Assert.NotNull(calls.Recall(4).Failure);
        Assert.Equal(isStored, Directory.Exists(folder.PathTo("state/spectra")));
    }

    private IAccurateCalls Claim(Model model, string data, string changes = """{"accurate": {"model": "own"}}""")
    {
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json(changes)));
        var layout = new SignalLayout(Job.Templates.Grid, ["I", "II"], null);
        return new ResumeFolder(folder.Root)
            .Claim(new(JobPlan.Of(candidate, new ModelCatalogue(model)), Job, model, layout), data, CancellationToken.None);
    }

    private sealed record Model(string Version) : IWaveformModel, IWaveformGenerator
    {
        public double? FailsAt { get; init; }

        public List<double> Calls { get; } = [];

        public string Name => "own";

        public string Observable => null;

        public int Concurrency => 1;

        public IReadOnlyList<ModelParameter> Parameters => new InspiralModel().Parameters;

        public IWaveformGenerator Prepare(WaveformSetup setup) => this;

        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum) =>
            Calls.Add(parameters[0] == FailsAt ? throw new WaveformException("no licence") : parameters[0]);
    }
}
