using System.CommandLine;
using System.Text;
using Wavemend.Cli.Files.Samples;
using Wavemend.Cli.Options;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;

namespace Wavemend.Cli.Tests.Files;

public sealed class UpstreamTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly ModelCatalogue catalogue = ModelCatalogue.Of(new());

    public void Dispose()
    {
        catalogue.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Starts_PartialAndPeriodic_TakeTheRestFromTheEstimateAndWrap()
    {
        var candidate = Read("""{"starts": [{"phase": -1, "eta": 0.2}]}""");

        var start = Assert.Single(JobPlan.Of(candidate, catalogue).OtherStarts);

        Assert.Equal([1e5, 0.2, 9e4, Math.Tau - 1, 20], start);
        Assert.Equal(candidate.JobId(), CandidateReader.Read(candidate.ToJson()).JobId());
        Assert.NotEqual(Read("{}").JobId(), candidate.JobId());
        Assert.Equal(Read("{}").JobId(), Read("""{"starts": []}""").JobId());
    }

    [Theory]
    [InlineData("""{"phase": 1}""", "Give a list of objects")]
    [InlineData("""[{}, {"phaze": 1}]""", "starts[1].phaze: the parameter is not under estimate, so it is not inferred. Did you mean")]
    [InlineData("""[{"time": 5}]""", "starts[0].time: 5 lies outside the prior [80000, 100000]")]
    [InlineData("[[1, 2]]", "starts[0]: [1,2] is not allowed")]
    [InlineData("[null]", "starts[0]: null is not allowed")]
    public void Starts_AtFault_AreRefusedByTheirPlace(string starts, string expected) => Assert.Contains(
        expected, Assert.Throws<InvalidInputException>(() => JobPlan.Of(Read($$"""{"starts": {{starts}}}"""), catalogue)).Message);

    [Fact]
    public void Starts_PastTheLimit_AreRefused() => Assert.Contains(
        "more than 256",
        Assert.Throws<InvalidInputException>(() => Read($$"""{"starts": [{{string.Join(',', Enumerable.Repeat("{}", 257))}}]}""")).Message);

    [Theory]
    [InlineData("x,b,Weight,model,a\n9,2,4,imr,1\n9,4,1,imr,3\n")]
    [InlineData("a,b,log_weight\n1,2,-2000\n3,4,-2001.3862943611\n")]
    [InlineData("""{"z": NaN, "posterior": {"content": {"a": [1, 3], "b": [2, 4], "c": ["x", -Infinity], "weights": [8, 2]}}}""")]
    public void SampleFile_TableOrBilbyResult_GivesTheNamedColumnsAndWeights(string content)
    {
        var samples = SampleFile.Read(Saved(content), "--upstream", ["a", "b"]);

        Assert.Equal([[1, 2], [3, 4]], samples.Points);
        Assert.Equal(0.25, samples.Weights[1] / samples.Weights[0], 1e-9);
    }

    [Theory]
    [InlineData("a,c\n1,2\n", "no column of numbers for b")]
    [InlineData("1,2\n3,4\n", "its columns have no names")]
    [InlineData("a,b,weight\n1,2,1\n1,2,-1\n", "name the column log_weight")]
    [InlineData("""{"id": "a candidate"}""", "Give a bilby result")]
    [InlineData("""{"posterior": {"content": {"a": [1], "b": [1, 2]}}}""", "differ in length")]
    public void SampleFile_AtFault_NamesTheCause(string content, string expected) => Assert.Contains(
        expected, Assert.Throws<InvalidInputException>(() => SampleFile.Read(Saved(content), "--upstream", ["a", "b"])).Message);

    [Fact]
    public void Upstream_SamplesOutsideThePriorOrWithoutWeight_GiveNoStart()
    {
        var command = new Command("infer");
        var option = new UpstreamOption(command);
        var path = Saved("chirp_mass,eta,time,phase,dist,weight\n1e5,0.2,9e4,-1,11,1\n1e5,0.2,5,1,12,1\n1e5,0.2,9e4,1,13,0\n");

        var (candidate, samples) = option.AddTo(Read("""{"starts": [{"dist": 10}]}"""), command.Parse(["--upstream", path]), catalogue);

        Assert.Equal([10, 11], candidate.Starts.Select(start => start["dist"]));
        Assert.Equal((1, SampleTables.NameOf(samples)), (samples.Rows, candidate.Upstream));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(11)]
    public void Representatives_TinyClusterBetweenLargeOnesAcrossAThinDirection_CoverEach(int dimensions)
    {
        double[] offsets = [-1000, -300, 0, 40, 1000];
        int[] sizes = [2000, 30, 2000, 4, 1000];
        var random = new RandomStream(dimensions, nameof(UpstreamTests));
        var clusters = sizes.SelectMany((size, k) => Enumerable.Repeat(k, size)).ToList();
        var samples = clusters.ConvertAll(k =>
        {
            var z = random.Gaussians(dimensions);
            z[1] = z[0] + 1e-6 * (z[1] + offsets[k]);
            return z;
        });

        var chosen = Representatives.Of(samples, samples.ConvertAll(_ => 1.0), most: 32);

        Assert.InRange(chosen.Length, sizes.Length, 32);
        Assert.Equal([0, 1, 2, 3, 4], chosen.Select(i => clusters[i]).Distinct());
    }

    [Fact]
    public void Representatives_OneSampleRepeated_IsChosenOnce() =>
        Assert.Single(Representatives.Of([[1, 2], [1, 2], [1, 2]], [1, 1, 1], most: 32));

    private static Candidate Read(string patch) => CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json(patch)));

    private string Saved(string content)
    {
        File.WriteAllText(folder.PathTo("samples"), content);
        return folder.PathTo("samples");
    }
}
