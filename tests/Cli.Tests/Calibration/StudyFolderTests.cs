using System.Text.Json.Nodes;
using Wavemend.Cli.Calibration;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Calibration;

public class StudyFolderTests
{
    [Fact]
    public void StoredStudy_OfVersion1_OpensWhole()
    {
        static JsonNode Stored(string file) => JsonNode.Parse(File.ReadAllText(Repository.PathTo($"tests/data/calibration.v1/{file}")));
        var study = new StudyFolder(Repository.PathTo("tests/data/calibration.v1"), (string)Stored("study.json")["study"]);

        var record = study.Source(1, _ => throw new InvalidOperationException("The source was analysed again."));

        Assert.True(JsonNode.DeepEquals(Stored("sources/1.json"), JsonNode.Parse(StudyFolder.ToJson(record))));
    }
}
