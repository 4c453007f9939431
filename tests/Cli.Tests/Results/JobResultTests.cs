using System.Text.Json;
using Wavemend.Contracts.Results;
using Wavemend.Fixtures;
using Wavemend.Inference.Priors;

namespace Wavemend.Cli.Tests.Results;

public class JobResultTests
{
    [Fact]
    public void From_KnownBias_FindsItInTheParameterAndOverAllAxes()
    {
        var result = ExampleJob.Of(3, bias: 110, samples: 10_000).Result;

        Assert.Equal(110, result.BiasSigma.Value, 2.0);
        Assert.Equal(110, result.Parameters["p0"].ShiftSigma.Value, 2.0);
        Assert.Equal(0, result.Parameters["p1"].ShiftSigma.Value, 0.06);
        Assert.Equal(1 + 1.645 * ExampleJob.Sigma, result.Parameters["p2"].Corrected.High, 0.06 * ExampleJob.Sigma);
    }

    [Fact]
    public void From_NoApproximateSamples_ClaimsNoBias()
    {
        var job = ExampleJob.Of(2);
        var json = (job with { Outcome = job.Outcome with { ApproximateSamples = [] } }).Result.ToJson();

        Assert.Contains("\"corrected\"", json);
        Assert.DoesNotContain("_sigma", json);
    }

    [Fact]
    public void ExampleJob_HasAPriorOfEveryKind() =>
        Assert.Equal(PriorKind.All.Select(kind => kind.Name).Order(), ExampleJob.Priors.Select(prior => PriorKind.Of(prior).Name).Order());

    [Fact]
    public void Json_EveryPriorAndHostileText_ReadsBackToTheSameText()
    {
        var result = ExampleJob.Of(ExampleJob.Priors.Length).WithHostileText().Result;

        var copy = ResultJson.Read(result.ToJson(indented: true));

        Assert.Equal(result.ToJson(), copy.ToJson());
        Assert.Equivalent(ExampleJob.Priors, copy.Parameters.Values.Select(parameter => parameter.Prior), strict: true);
        Assert.DoesNotContain(result.ToJson(), char.IsControl);
    }

    [Theory]
    [InlineData(double.NaN, "NaN")]
    [InlineData(double.PositiveInfinity, "Infinity")]
    public void Json_CheckThatIsNotFinite_IsValidAndFailed(double value, string text)
    {
        var result = JobResult.Failed("a", "b", "c", new()) with { Checks = [new("mode", value, 5, "")] };

        var check = JsonDocument.Parse(result.ToJson()).RootElement.GetProperty("checks")[0];

        Assert.Equal(text, check.GetProperty("value").GetString());
        Assert.False(check.GetProperty("passed").GetBoolean());
    }

    [Fact]
    public void Json_SampleOfVersionOne_IsReadAndWrittenUnchanged()
    {
        var sample = File.ReadAllText(Repository.PathTo("tests/data/results/result.v1.json"));

        var result = ResultJson.Read(sample);

        Assert.Equal((Verdict.Trusted, 9), (result.Verdict, result.AccurateCalls));
        Assert.Equal(sample.TrimEnd(), result.ToJson(indented: true));
    }

    [Theory]
    [InlineData("", "not a result")]
    [InlineData("null", "not a result")]
    [InlineData("{}", "format_version")]
    [InlineData("""{"format_version": 1, "id": "a"}""", "verdict")]
    [InlineData("""{"format_version": 2}""", "format_version 2 is not known")]
    public void Read_SomethingElse_IsRefused(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => ResultJson.Read(json)).Message);
}
