using System.Text.Json;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Paper;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Paper;

public class PaperRecipeTests
{
    /// <summary>A chain too short to converge, for tests of what comes before it.</summary>
    private const string Brief = """ "points": 400, "max_steps": 100 """;

    private static readonly Trial Inspiral = Injection.SmallInspiral.Prepare();

    [Fact]
    public void Run_SmallInspiral_IsTrustedAndMatchesDirectSampling()
    {
        var (direct, models) = (DirectSampling.Of(Inspiral), new List<ErrorModel>());
        var (truth, evidence) = (direct.Points, direct.Evidence);

        var outcome = With(Inspiral, """ "points": 400 """).Run(models.Add);

        Assert.True(outcome.Verdict == Verdict.Trusted, outcome.Reason);
        Assert.Equal((2, 10_000), (outcome.Iterations, outcome.Samples.Count));
        Assert.InRange(JensenShannon.Of(truth, outcome.Samples).Largest, 0, 0.002);
        Assert.InRange(JensenShannon.Of(truth, outcome.ApproximateSamples).Largest, 0.5, 1);
        Assert.Equal(evidence.LogEvidence, outcome.Evidence.LogEvidence, 4 * double.Hypot(evidence.Error, outcome.Evidence.Error));

        var corrected = new PaperRecipe().Open(Inspiral.Job.Templates, models[^1], Trial.Bench());
        var (spectrum, variance) = corrected.Predict(truth[0]);
        var whitening = Inspiral.Space.Whitening;
        Assert.InRange(whitening.Whiten(spectrum).DistanceTo(whitening.Whiten(Inspiral.Accurate(truth[0]))), 0, 0.05);
        Assert.InRange(variance, double.Epsilon, 0.01);
        Assert.Throws<InvalidInputException>(() => corrected.Predict(outcome.ApproximateSamples[0]));
    }

    [Fact]
    public void Run_OtherParts_FailOnlyForTheShortChain()
    {
        const string Parts =
            """ "design": "latin_hypercube", "metric": "full", "likelihood": "gamma_scaled", "noise_power": "approximate" """;

        Assert.Equal(["chain_shortfall"], Failures(With(Inspiral, $"{Brief}, {Parts}").Run()));
    }

    [Fact]
    public void Run_LargeNuggetInTheWideFirstRegion_IsUntrustedByTheHeldOutCalls()
    {
        var outcome = With(Inspiral, $"""{Brief}, "iterations": 1, "nugget": 0.01 """).Run();

        Assert.Contains("waveform_error", Failures(outcome));
        Assert.Contains("process_variance", Failures(outcome));
    }

    [Fact]
    public void Run_BudgetForOneIteration_StopsThereWithTheSameCalls()
    {
        var (whole, cut) = (new List<ErrorModel>(), new List<ErrorModel>());
        With(Inspiral, Brief).Run(whole.Add);

        var outcome = With(Inspiral, Brief, budget: 300).Run(cut.Add);

        Assert.Equal((1, cut[0].AccurateCalls + 6), (outcome.Iterations, outcome.AccurateCalls));
        Assert.Contains("The budget of 300 accurate calls ran out", outcome.Reason);
        Assert.Equal(whole[0].Arrays.Rows("process.weights"), cut[0].Arrays.Rows("process.weights"));
    }

    [Theory]
    [InlineData(""" "points": 400 """, 100, "Raise max_accurate_calls")]
    [InlineData(""" "points": 400, "factors": "published" """, null, "6 values for 5 parameters")]
    [InlineData(""" "points": 400, "truncation_radius": 0.2 """, null, "The design keeps only")]
    public void Run_ImpossibleRequest_FailsBeforeAnyCall(string options, int? budget, string reason)
    {
        var outcome = With(Inspiral, options, budget).Run();

        Assert.Equal((Verdict.Failed, 0), (outcome.Verdict, outcome.AccurateCalls));
        Assert.Contains(reason, outcome.Reason);
    }

    [Fact]
    public void Run_ConjugateGradientsThatCannotConverge_FailsTheJob()
    {
        var outcome = With(Inspiral, """ "points": 200, "solver": "conjugate_gradients", "nugget": 1e-10 """).Run();

        Assert.Equal(Verdict.Failed, outcome.Verdict);
        Assert.Contains("Conjugate gradients left a relative residual", outcome.Reason);
    }

    [Fact]
    public void Run_OneAccurateCallInFiveFails_LearnsFromTheRest()
    {
        var calls = 0;
        var flaky =
            Inspiral with { Accurate = point => ++calls % 5 == 0 ? throw new WaveformException("No luck.") : Inspiral.Accurate(point) };

        Assert.Equal(["chain_shortfall"], Failures(With(flaky, Brief).Run()));
    }

    [Fact]
    public void Run_IdenticalModels_LearnsNothingAndNeedsNothing()
    {
        var outcome = With((Injection.SmallInspiral with { ApproximateOptions = "{}" }).Prepare(), Brief).Run();

        Assert.Equal(["chain_shortfall"], Failures(outcome));
        Assert.Equal(0, outcome.Checks.Single(check => check.Name == "waveform_error").Value);
    }

    [Fact]
    public void Check_BadOptions_NamesEachWithItsFix()
    {
        var settings =
            With(Inspiral, """ "points": 1.5, "solver": "lu", "factors": [1, "2"], "nuget": 1, "nugget": "fitted" """).Job.Settings;

        Assert.Collection(
            new PaperRecipe().Check(settings).Select(fault => fault.ToString()),
            fault => Assert.Equal("recipe_options.points: 1.5 is not allowed. Give a whole number from 16 to 32768.", fault),
            fault => Assert.Contains("Give \"derived\" or \"published\" or a list", fault),
            fault => Assert.EndsWith("Give \"cholesky\" or \"conjugate_gradients\".", fault),
            fault => Assert.Contains("Did you mean 'nugget'?", fault));
    }

    private static Trial With(Trial trial, string options, int? budget = null) => trial.With(new JobSettings
    {
        Recipe = "paper",
        RecipeOptions = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>($"{{{options}}}"),
        MaxAccurateCalls = budget,
    });

    private static string[] Failures(Outcome outcome)
    {
        Assert.True(outcome.Verdict != Verdict.Failed, outcome.Reason);
        return [.. outcome.Checks.Where(check => !check.Passed).Select(check => check.Name)];
    }
}
