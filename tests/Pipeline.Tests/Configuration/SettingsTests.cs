using Wavemend.Fixtures;
using Wavemend.Runtime.Configuration;

namespace Wavemend.Pipeline.Tests.Configuration;

public class SettingsTests
{
    [Fact]
    public void Read_FlagsBeatTheEnvironmentWhichBeatsTheFile()
    {
        const string file = """{ "store": "file", "brokers": "file:1" }""";

        Assert.Equal("file", Read(file).Store);
        Assert.Equal("17", Read(file, ["WAVEMEND_STORE=17"]).Store);
        Assert.Equal("flag", Read(file, ["WAVEMEND_STORE=17"], "store=flag").Store);
        Assert.Equal("file:1", Read(file, ["WAVEMEND_STORE=17"], "store=flag").Brokers);
    }

    [Fact]
    public void Read_UnknownNames_AreAllRefusedWithTheNearest()
    {
        var faults = Assert.Throws<InvalidInputException>(() => Read("""{ "stor": "x" }""", ["WAVEMEND_BROKER=x"], "storee=x")).Faults;

        Assert.Equal(["WAVEMEND_BROKER", "storee", "stor"], faults.Select(fault => fault.Field));
        Assert.StartsWith("Did you mean 'brokers'?", faults[0].Fix);
        Assert.StartsWith("Did you mean 'store'?", faults[2].Fix);
    }

    [Fact]
    public void Read_KubernetesServiceLinks_AreIgnored() => Assert.Null(Read("{}",
    [
        "WAVEMEND_PORT=tcp://10.0.0.1:9464", "WAVEMEND_SERVICE_HOST=10.0.0.1", "WAVEMEND_TRAINER_SERVICE_PORT_METRICS=9464",
        "WAVEMEND_PORT_9464_TCP_ADDR=10.0.0.1", "WAVEMEND_HTTP_PORT=tcp://10.0.0.1:9464",
    ]).Brokers);

    [Theory]
    [InlineData("""{ "store": 3 }""", "store: the value is of the wrong kind. Give text")]
    [InlineData("""{ "store": null }""", "store: the value is of the wrong kind")]
    [InlineData("""{ "store": "a", "store": "b" }""", "repeated name")]
    [InlineData("{\n\"store\" }", "line 2")]
    [InlineData("[]", "does not hold a JSON object")]
    public void Read_BadFile_NamesTheFault(string file, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Read(file)).Message);

    [Theory]
    [InlineData("sweep_s=0", "sweep_s: the value is not allowed. The field sweep_s must be between")]
    [InlineData("partitions=1.5", "Give a whole number.")]
    [InlineData("log_format=xml", "Give one of json, text.")]
    [InlineData("topic_prefix=a_b", "letters, digits, dots and hyphens")]
    [InlineData("store.inner=1", "there is no such setting")]
    public void Read_BadValue_NamesTheFix(string flag, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Read("{}", [], flag)).Message);

    [Fact]
    public void Manual_ListsEverySetting() => Assert.All(
        SettingsTree.Properties,
        setting => Assert.Contains($"| `{setting.Name}` |", File.ReadAllText(Repository.PathTo("docs/pipeline.md"))));

    private static Settings Read(string file, string[] environment = null, params string[] flags)
    {
        static Dictionary<string, string> Pairs(string[] texts) =>
            texts.Select(text => text.Split('=', 2)).ToDictionary(p => p[0], p => p[1]);

        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathTo("settings.json"), file);
        return SettingsReader.Read(folder.PathTo("settings.json"), Pairs(flags), Pairs(environment ?? []));
    }
}
