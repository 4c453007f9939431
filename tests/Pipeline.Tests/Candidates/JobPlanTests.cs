using System.Numerics;
using Wavemend.Inference.Priors;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Candidates;

public class JobPlanTests
{
    private const string Pair = """{"id": "x", "approximate": {"model": "fast"}, "accurate": {"model": "slow"}, """;

    [Fact]
    public void Of_Priors_AreFlatByDefaultCutToTheValidRangeAndPeriodicOverOneTurn()
    {
        var plan = Plan("""{"priors": {"eta": {"uniform": [0.16, 1]}, "dist": {"log_uniform": [1, 1e9]}}}""");

        Assert.Equal<Prior>(
            [
                new UniformPrior(1e3, 1e6), new UniformPrior(0.16, 0.25), new UniformPrior(8e4, 1e5), new PeriodicPrior(0, 2 * Math.PI),
                new LogUniformPrior(1, 1e3),
            ],
            plan.Parameters.Select(parameter => parameter.Prior));
    }

    [Theory]
    [InlineData("""{"uniform": [1, 3]}""", typeof(UniformPrior), 1, 3)]
    [InlineData("""{"periodic": [-3.1416, 3.1416]}""", typeof(PeriodicPrior), -3.1416, 2 * Math.PI - 3.1416)]
    [InlineData("""{"uniform": [0, 6.3]}""", typeof(PeriodicPrior), 0, 2 * Math.PI)]
    [InlineData("""{"uniform": [-7, 7]}""", typeof(PeriodicPrior), -7 + 2 * Math.PI, -7 + 2 * Math.PI + 2 * Math.PI)]
    [InlineData("""{"sine": [0, 3.1416]}""", typeof(SinePrior), 0, Math.PI)]
    [InlineData("""{"cosine": [-1.5708, 1.5708]}""", typeof(CosinePrior), -Math.PI / 2, Math.PI / 2)]
    [InlineData("""{"normal": [1, 0.5]}""", typeof(NormalPrior), -19, 21)]
    public void Of_EachKindOfPrior_IsBuilt(string stated, Type type, double low, double high)
    {
        var json = Fixtures.SmallCandidate.Json("""{"estimate": {"phase": 1}}""").Replace("""{"uniform":[0,6.2832]}""", stated);

        var prior = JobPlan.Of(Small.Read(json), new ModelCatalogue()).Parameters[3].Prior;

        Assert.Equal((type, low, high), (prior.GetType(), prior.Low, prior.High));
    }

    [Theory]
    [InlineData("""{"priors": {"time": null}}""", "priors.time: the valid range is infinite")]
    [InlineData("""{"priors": {"eta": {"uniform": [0.2, 0.25]}}}""", "priors.eta: the estimate 0.16 lies outside the prior")]
    [InlineData("""{"priors": {"eta": {"normal": [16, 0.1]}}}""", "priors.eta: the estimate 0.16 lies more than 30 sigma")]
    [InlineData("""{"priors": {"phase": {"uniform": null, "periodic": [0, 3]}}}""", "priors.phase: [0, 3] is not one period")]
    [InlineData("""{"priors": {"eta": {"periodic": [0, 1]}}}""", "priors.eta: the period leaves the valid range")]
    [InlineData("""{"estimate": {"dist": null}}""", "fixed.dist: inspiral-spa needs this parameter")]
    [InlineData("""{"estimate": {"dist": null}, "fixed": {"dist": -1}}""", "fixed.dist: -1 is outside the valid range")]
    [InlineData("""{"recipe": "atuo"}""", "recipe: there is no recipe 'atuo'. Did you mean 'auto'?")]
    [InlineData("""{"recipe_options": {"colour": 1}}""", "recipe_options")]
    public void Of_OneFault_NamesIt(string patch, string expected) =>
        Assert.Contains(expected, Assert.Single(Assert.Throws<InvalidInputException>(() => Plan(patch)).Faults).ToString());

    [Theory]
    [InlineData("""{"id": "other", "seed": 7, "samples": 500, "priors": {"eta": {"uniform": [0.1, 0.2]}}}""", true)]
    [InlineData("""{"approximate": {"options": {"tail_weight": 0.9}}}""", true)]
    [InlineData("""{"accurate": {"options": {"tail_weight": 0.9}}}""", false)]
    [InlineData("""{"estimate": {"eta": 0.17}}""", false)]
    [InlineData("""{"estimate": {"dist": null}, "fixed": {"dist": 20}}""", false)]
    public void HashOfTheAccurateSide_ChangesOnlyWithWhatItIsAsked(string patch, bool same)
    {
        var layout = new SignalLayout(new FrequencyGrid(1e5, 200, 600), ["I"], null);
        SignalLayout[] others =
            [layout with { Grid = new(1e5, 201, 600) }, layout with { Channels = ["II"] }, layout with { Sampling = new(0, 5, 0) }];
        var usual = Plan("{}").Models.Accurate;

        Assert.Equal(same, usual.Sha256(layout) == Plan(patch).Models.Accurate.Sha256(layout));
        Assert.All(others, other => Assert.NotEqual(usual.Sha256(layout), usual.Sha256(other)));
    }

    [Fact]
    public void Models_WithOtherParameters_EachGetTheirOwnInTheirOwnOrder()
    {
        var plan = JobPlan.Of(Small.Read(Pair + """ "estimate": {"b": 2, "a": 1}, "fixed": {"rough": 3, "fine": 4}}"""), Catalogue());
        Complex[] fast = new Complex[3], slow = new Complex[3];

        plan.Models.Approximate.For(new(new FrequencyGrid(1, 1, 3), ["I"], null)).Generate([1.5, 2.5], fast);
        plan.Models.Accurate.For(new(new FrequencyGrid(1, 1, 3), ["I"], null)).Generate([1.5, 2.5], slow);

        Assert.Equal([new("a", 0.5, 5), new ModelParameter("b", 0, 4)], plan.Parameters.Select(parameter => parameter.Valid));
        Assert.Equal([1.5, 3, 2.5], fast);
        Assert.Equal([4, 2.5, 1.5], slow);
    }

    [Fact]
    public void Of_FreeParameterThatTheAccurateModelLacks_IsRefused() => Assert.Contains(
        "estimate.rough: slow has no such parameter",
        Assert.Throws<InvalidInputException>(() =>
            JobPlan.Of(Small.Read(Pair + """ "estimate": {"b": 2, "a": 1, "rough": 3}, "fixed": {"fine": 4}}"""), Catalogue())).Message);

    [Theory]
    [InlineData("tdi2/hz", "TDI 2", true)]
    [InlineData("tdi/fractional-frequency", "tdi1.5/fractional_frequency", true)]
    [InlineData(null, "strain", true)]
    [InlineData("tdi2", "strain", false)]
    [InlineData("tdi2", "tdi1", false)]
    [InlineData("tdi2/hz", "tdi/fractional-frequency", false)]
    public void CheckObservable_RefusesOnlyAMix(string? ofData, string ofModel, bool agree)
    {
        var candidate = Small.Read(Pair + """ "estimate": {"b": 2, "a": 1}, "fixed": {"rough": 3, "fine": 4}}""");

        var refusal = Record.Exception(() => ModelBinder.Bind(candidate, Catalogue(ofModel)).CheckObservable(ofData));

        Assert.Equal(agree ? null : typeof(InvalidInputException), refusal?.GetType());
    }

    private static JobPlan Plan(string patch) => JobPlan.Of(Small.Candidate(patch), new ModelCatalogue());

    private static ModelCatalogue Catalogue(string observable = null) => new(
        new Echo("fast", [new("a", 0, 5), new("rough", 0, 9), new("b", 0, 9)], null),
        new Echo("slow", [new("fine", 0, 9), new("b", -1, 4), new("a", 0.5, 9)], observable));

    /// <summary>Its spectrum is the parameters that it was given.</summary>
    private sealed record Echo(
        string Name, IReadOnlyList<ModelParameter> Parameters, string Observable) : IWaveformModel, IWaveformGenerator
    {
        public string Version => "1";

        public IWaveformGenerator Prepare(WaveformSetup setup) => this;

        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum) =>
            Array.ConvertAll(parameters.ToArray(), value => (Complex)value).CopyTo(spectrum);
    }
}
