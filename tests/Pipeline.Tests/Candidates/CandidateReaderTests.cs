using System.Security.Cryptography;
using System.Text;
using CsCheck;
using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;

namespace Wavemend.Pipeline.Tests.Candidates;

public class CandidateReaderTests
{
    private const string EveryField = """
        {"accurate":{"model":"b"},"approximate":{"model":"a","options":{"deep":{"x":[1,0.5,null],"y":"z"}}},"band_hz":[0.001,0.01],
        "channels":["A","E"],"estimate":{"M":1000000,"q":0.25},"fixed":{"d":1E-20},"id":"x","max_accurate_calls":7,
        "noise":{"A_psd":[3,4],"frequency_hz":[0.001,1],"observable":"tdi2","psd":[1,2]},"observation":"o",
        "priors":{"q":{"normal":[0.2,0.1]}},"recipe":"paper","recipe_options":{"k":true},"run":2,"samples":500,"seed":-3,"taper":0.1,
        "truth":{"q":0.3},"window":{"duration_s":10,"start_s":0}}
        """;

    [Fact]
    public void JobId_EveryField_IsTheHashOfThisVeryText()
    {
        var canonical = EveryField.ReplaceLineEndings("");
        var candidate = Small.Read(EveryField);

        Assert.Equal(canonical, Encoding.UTF8.GetString(candidate.ToJson()));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(canonical)))[..32], candidate.JobId());
    }

    [Fact]
    public void ToJson_OtherOrderSpellingAndStatedDefaults_GiveTheBareCandidate()
    {
        var candidate = Small.Read("\uFEFF" + """
            { "seed": 0, "recipe": "auto", "run": 0, "taper": 0.0, "fixed": {}, "window": null, // all defaults
              "estimate": { "q": 2.5e-1, "M": 1e6 }, "id": "\u0078",
              "approximate": { "options": { "z": 5.0, "a": -0.0 }, "model": "a" }, "accurate": { "model": "b", "options": {} }, }
            """);

        Assert.Equal(
            """{"accurate":{"model":"b"},"approximate":{"model":"a","options":{"a":0,"z":5}},"estimate":{"M":1000000,"q":0.25},"id":"x"}""",
            Encoding.UTF8.GetString(candidate.ToJson()));
    }

    [Fact]
    public void ToJson_AnyEstimate_KeepsEveryBit() => Gen.Double.Where(value => double.IsFinite(value) && value != 0).Sample(
        value => CandidateReader.Read((Small.Candidate() with { Truth = new Dictionary<string, double> { ["eta"] = value } }).ToJson())
            .Truth["eta"] == value,
        seed: "0000000000001",
        iter: 300,
        threads: 1);

    [Theory]
    [InlineData("""{"id": null}""", "id: the field is missing")]
    [InlineData("""{"id": "a\nb"}""", "id: ")]
    [InlineData("""{"estimates": {}}""", "estimates: there is no such field. Did you mean 'estimate'?")]
    [InlineData("""{"accurate": {"option": {}}}""", "accurate.option: there is no such field. Did you mean 'options'?")]
    [InlineData("""{"accurate": "inspiral-spa"}""", "accurate: \"inspiral-spa\" is not allowed")]
    [InlineData("""{"accurate": {"options": {"a": [1e999]}}}""", "accurate.options.a: ")]
    [InlineData("""{"estimate": {"eta": "0.1"}}""", "estimate.eta: \"0.1\" is not allowed")]
    [InlineData("""{"estimate": {"eta": 1e999}}""", "estimate.eta: ")]
    [InlineData("""{"fixed": {"eta": 0.1}}""", "fixed.eta: the parameter is also under estimate")]
    [InlineData("""{"priors": {"etta": {"uniform": [0, 1]}}}""", "priors.etta: the candidate has no such parameter. Did you mean 'eta'?")]
    [InlineData("""{"priors": {"eta": [0, 1]}}""", "priors.eta: [0,1] is not allowed")]
    [InlineData("""{"priors": {"eta": {"loguniform": [0, 1]}}}""", "Did you mean 'log_uniform'?")]
    [InlineData("""{"priors": {"eta": {"log_uniform": [0, 1]}}}""", "Give a low end above 0")]
    [InlineData("""{"priors": {"eta": {"uniform": [1, 0]}}}""", "low below high")]
    [InlineData("""{"priors": {"eta": {"normal": [1, 0]}}}""", "sigma above 0")]
    [InlineData("""{"priors": {"eta": {"sine": [0, 180]}}}""", "Give radians")]
    [InlineData("""{"window": {"start_s": 0}}""", "window.duration_s: the field is missing")]
    [InlineData("""{"window": {"start_s": 0, "duration_s": 0}}""", "window.duration_s: 0 is not allowed")]
    [InlineData("""{"band_hz": [2, 1]}""", "band_hz: ")]
    [InlineData("""{"taper": 2}""", "taper: ")]
    [InlineData("""{"seed": 1.5}""", "seed: ")]
    [InlineData("""{"samples": 1e9}""", "samples: ")]
    [InlineData("""{"max_accurate_calls": 0}""", "max_accurate_calls: ")]
    [InlineData("""{"noise": "lisa.txt"}""", "Give a file with --psd or --asd")]
    [InlineData("""{"noise": {"frequency_hz": [1, 2], "psd": [1, -1]}}""", "noise.psd: ")]
    [InlineData("""{"noise": {"frequency_hz": [2, 1], "psd": [1, 1]}}""", "noise.frequency_hz: ")]
    public void Read_OneFault_NamesIt(string patch, string expected)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => Small.Candidate(patch));

        Assert.Contains(expected, Assert.Single(refusal.Faults).ToString());
    }

    [Fact]
    public void Read_SeveralFaults_ListsThemAll() => Assert.Equal(
        ["id", "estimate.eta", "seed", "colour"],
        Assert.Throws<InvalidInputException>(() => Small.Candidate("""{"id": 1, "estimate": {"eta": []}, "seed": "a", "colour": 1}"""))
            .Faults.Select(fault => fault.Field));

    [Theory]
    [InlineData("""{"id": "a", "estimate": {"M": 1, "M": 2}}""", "'M'")]
    [InlineData("""{"id": "a",""", "not valid at line 1")]
    [InlineData("""{"id": "\ud800"}""", "not valid")]
    [InlineData("[]", "not a JSON object")]
    public void Read_NoProperObject_IsRefused(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Small.Read(json)).Message);

    [Fact]
    public void Read_PastTheLimit_IsRefused() => Assert.Contains(
        $"the limit is {Limits.CandidateBytes}",
        Assert.Throws<InvalidInputException>(() => Small.Read(SmallCandidate.Json().PadRight(Limits.CandidateBytes + 1))).Message);

    [Fact]
    public void Read_MutatedBytes_AreRefusedOrReadBackAlike()
    {
        var (random, read) = (new Random(1), 0);
        for (var trial = 0; trial < 3000; trial++)
        {
            var bytes = Encoding.UTF8.GetBytes(EveryField);
            bytes[random.Next(bytes.Length)] = trial % 2 == 0 ? (byte)random.Next(256) : (byte)"0123456789-e"[random.Next(12)];
            Candidate candidate = null;
            Assert.True(Record.Exception(() => candidate = CandidateReader.Read(bytes)) is null or InvalidInputException);
            if (candidate is not null)
            {
                read++;
                Assert.Equal(candidate.JobId(), CandidateReader.Read(candidate.ToJson()).JobId());
            }
        }

        Assert.InRange(read, 50, 1000);
    }
}
