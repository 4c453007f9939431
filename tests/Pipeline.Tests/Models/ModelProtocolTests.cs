using System.Numerics;
using System.Text;
using System.Text.Json;
using CsCheck;
using Wavemend.Contracts.Arrow;
using Wavemend.Fixtures;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Models.Outside;

namespace Wavemend.Pipeline.Tests.Models;

/// <summary>What a model in another language might send. Tests with real models are in Outside.Tests.</summary>
public class ModelProtocolTests
{
    private const string Plain = """{"version": "1", "domain": "frequency"}""";

    private static readonly byte[] Mark = [0x89, .. "WMEND\r\n"u8];

    [Fact]
    public void Samples_OfVersion1_AreStillReadAndWritten()
    {
        static byte[] Sample(string kind) => File.ReadAllBytes(Repository.PathTo($"schemas/samples/model-{kind}.v1.arrows"));
        var options = new Dictionary<string, JsonElement> { ["order"] = JsonElement.Parse("3") };
        var call = new ModelCall("mine", ModelDescription.Read(Sample("description")), new(new(100, 1, 2), ["I"], options, [2, 0]));
        var (expected, written, spectrum) = (ArrowTable.Read(Sample("call")), ArrowTable.Read(call.Write([2.5, 1])), new Complex[2]);

        Assert.Equal([new("mass", 1, 9), new("phase", double.NegativeInfinity, double.PositiveInfinity, 6.25)], call.Model.Parameters);
        Assert.Equal(expected.Texts("name"), written.Texts("name"));
        Assert.All(["value", "reference"], column => Assert.Equal(expected.Numbers(column), written.Numbers(column)));
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(expected.Metadata["setup"]), JsonElement.Parse(written.Metadata["setup"])));
        Assert.Null(call.Read(Sample("waveform"), out var channels));
        call.Fill(channels, spectrum);
        Assert.Equal([new(1, 2), new(3, 4)], spectrum);
        Assert.Contains("The mass is out of range.", call.Read(Sample("error"), out _));
    }

    [Fact]
    public void Frames_AfterAnyPrintingOrFalseStarts_GiveTheMessageAndWhatWasPrinted() =>
        Gen.Select(Gen.Int[0, Mark.Length - 1].Array, Gen.Byte.Array).Sample(
            (starts, message) =>
            {
                byte[] noise = [.. starts.SelectMany(length => length == 0 ? "x"u8.ToArray() : Mark[..length])];
                var printed = new List<byte>();
                byte[] stream = [.. noise, .. Mark, .. BitConverter.GetBytes((long)message.Length), .. message];
                using var frames = new ModelFrames(Stream.Null, new MemoryStream(stream), printed.Add);

                Assert.Equal(message, frames.Read().ToArray());
                Assert.Equal(noise, printed);
            },
            seed: "0000000000a1",
            threads: 1);

    [Fact]
    public void Frames_ImpossibleLength_IsRefusedBeforeMemoryIsTaken()
    {
        using var frames = new ModelFrames(Stream.Null, new MemoryStream([.. Mark, .. BitConverter.GetBytes(-1L)]), _ => { });

        Assert.Throws<InvalidDataException>(() => frames.Read());
    }

    [Fact]
    public void Tail_ManyLinesAndThenAHugeOne_KeepsTheLastTwenty()
    {
        var tail = new OutputTail();
        var printed = string.Concat(Enumerable.Range(1, 5000).Select(n => $"line {n}\r\n")) + new string('x', 100_000);

        tail.Drain(new MemoryStream(Encoding.UTF8.GetBytes(printed)));

        string[] expected = [.. Enumerable.Range(4982, 19).Select(n => $"  | line {n}"), "  | " + new string('x', 300)];
        Assert.Equal(expected, tail.ToString().Split('\n')[2..]);
    }

    [Theory]
    [InlineData("""{"version": "", "domain": "time"}""", 1, 1, "version: it is empty")]
    [InlineData("""{"version": "1", "domain": "space"}""", 1, 1, "'space' is not a domain")]
    [InlineData("""{"domain": "time"}""", 1, 1, "'version'")]
    [InlineData("null", 1, 1, "null")]
    [InlineData(Plain, -1, 1, "parameters.x: 0 to -1 is not a range")]
    [InlineData(Plain, double.NaN, 1, "parameters.x: 0 to NaN is not a range")]
    [InlineData(Plain, 1, 2, "Upgrade Wavemend")]
    public void Description_ThatIsAtFault_IsRefusedWithTheCause(string model, double high, int version, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelProcessException>(() => Describe(model, high, version)).Message);

    [Fact]
    public void Answer_ThatIsNotTheWaveformAskedFor_IsReportedWithTheCause()
    {
        var call = new ModelCall("mine", Describe(Plain, 1, 1), new(new(100, 1, 4), ["I"], new Dictionary<string, JsonElement>(), [0]));
        string Fault(ArrowFormat format, ArrowColumn column) => call.Read(new ArrowDocument(format, column).ToBytes(), out _);

        Assert.Null(Fault(ModelProtocol.Waveform, ArrowColumn.Numbers("I", new double[8])));
        Assert.Contains("4 numbers for each channel instead of 8", Fault(ModelProtocol.Waveform, ArrowColumn.Numbers("I", new double[4])));
        Assert.Contains("float64", Fault(ModelProtocol.Waveform, ArrowColumn.Texts("I", new string[8])));
        Assert.Contains("kind 'model-call'", Fault(ModelProtocol.Call, ArrowColumn.Numbers("I", new double[8])));
        Assert.Contains("not a readable Arrow stream", call.Read("text"u8.ToArray(), out _));
    }

    [Fact]
    public void Catalogue_ModelWithNoSuchProgram_FailsOnlyWhenItIsUsed()
    {
        using var catalogue = ModelCatalogue.Of(new() { Models = { ["mine"] = new() { Command = ["no-such-program"] } } });
        var model = catalogue.Named("mine");

        Assert.Contains("no-such-program", Assert.Throws<InvalidInputException>(() => model.Parameters).Message);
    }

    private static ModelDescription Describe(string model, double high, int version) => ModelDescription.Read(new ArrowDocument(
        ModelProtocol.Description with { Version = version },
        new Dictionary<string, string> { ["model"] = model },
        ArrowColumn.Texts("name", "x"),
        ArrowColumn.Numbers("low", new[] { 0.0 }),
        ArrowColumn.Numbers("high", new[] { high }),
        ArrowColumn.Numbers("period", new[] { double.NaN })).ToBytes());
}
