using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Wavemend.Fixtures.Emri;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Constellations;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Waveforms.Emri;

/// <summary>The clock, the smoothness and the refusals of the EMRI in TDI.</summary>
public class TdiModelTests
{
    private const double Epoch = 4e6;

    private static readonly TdiCase Brief =
        new(EmriCase.Reference("paper-dt50").Lasting(10_000) with { OrbitSeconds = Epoch }, 2, ["A", "E"]);

    private static readonly OrbitTable Week = TdiCase.Tabulate(Enumerable.Range(0, 8).Select(day => Epoch + day * Seconds.PerDay));

    [Theory]
    [InlineData(0, "orbit_time_s", Epoch)]
    [InlineData(7e6, "orbit_time_s", Epoch)]
    [InlineData(1e9, "clock_offset_s", Epoch - 1e9)]
    public void Generate_AnotherClockWithItsOption_GivesTheSame(double epoch, string option, double value)
    {
        var setup = Brief.Setup with { Sampling = new(epoch, 50, 0), Options = EmriCase.Options((option, value)) };

        Assert.Equal(Brief.Generate(), Brief.Generate(new TdiModel().Prepare(setup)));
        Assert.NotEqual(Brief.Generate(), Brief.Generate(new TdiModel().Prepare(setup with { Options = EmriCase.Options() })));
    }

    [Theory]
    [InlineData("M", 1e-3)]
    [InlineData("e0", 1e-6)]
    [InlineData("qS", 1e-5)]
    public void Generate_SmallSteps_GiveOneDerivative(string parameter, double step)
    {
        var (generator, value) = (new TdiModel().Prepare(Brief.Setup), Brief.Source.Parameters[EmriCase.IndexOf(parameter)]);
        Complex[] At(double shift) => (Brief with { Source = Brief.Source.With(parameter, value + shift) }).Generate(generator);
        Complex[] Derivative(double h) => [.. At(h).Zip(At(-h), (up, down) => (up - down) / (2 * h))];

        Assert.InRange(TdiAgainstPlainTests.Error(Derivative(step), Derivative(3 * step)), 0, 1e-9);
    }

    /// <summary>The wave starts to fade before its plunge, and LISA can meet it before the Sun does.</summary>
    [Theory]
    [InlineData(-200)]
    [InlineData(700)]
    [InlineData(1750)]
    public void Samples_WithThePlungeNearTheirEnd_AreThoseOfLongerData(double secondsAfterEnd)
    {
        var longer = Brief with { Source = Brief.Source.With("mu", 500) with { OrbitSeconds = 1e6 }, Channels = ["X"] };
        var plunge = Trajectory.Of(new(longer.Source.Parameters), 0, longer.Source.Grid.DurationSeconds).EndSeconds;
        var shorter = longer with { Source = longer.Source.Lasting((int)((plunge - secondsAfterEnd) / 50)) };
        int[] last = [.. Enumerable.Range(shorter.Source.Samples - 50, 50)];

        var (expected, actual) = (longer.PlainSamples(last)[0], shorter.FastSamples(last)[0]);

        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs), 0, 2e-4);
    }

    [Theory]
    [InlineData(Epoch - 1)]
    [InlineData(Epoch + 2 * Seconds.PerDay)]
    public void Prepare_DataOutsideTheTable_IsRefusedWithBothSpans(double epoch)
    {
        var message = Refusal((Brief with { Orbits = Week, Source = Brief.Source with { OrbitSeconds = epoch } }).Setup);

        Assert.StartsWith($"options.orbits: the orbit table runs from 4000000 to 4604800 s, but the data from {epoch} to", message);
        Assert.Contains("Give a table that covers the data", message);
    }

    [Theory]
    [InlineData("path", "a candidate cannot name a file")]
    [InlineData("kilometres", "from the Sun, and not about 1.5e11")]
    [InlineData("days", "moves at")]
    [InlineData("equatorial", "the axes seem to be equatorial")]
    [InlineData("one spacecraft", "from the next")]
    [InlineData("falling", "its time goes from")]
    [InlineData("sparse", "days apart")]
    [InlineData("short", "it has 3 rows")]
    [InlineData("ragged", "differ in length")]
    [InlineData("missing", "options.orbits.z3_m: it is missing")]
    public void Prepare_BadTable_IsRefusedWithItsCause(string fault, string cause)
    {
        JsonNode Changed(string column, JsonNode value)
        {
            var table = JsonObject.Create(Week.ToJson());
            table[column] = value;
            return table;
        }

        JsonElement Moved(Func<Direction, Direction> move) => Week.Moved(move).ToJson();
        JsonElement Timed(Func<double, double> time) => (Week with { TimeSeconds = [.. Week.TimeSeconds.Select(time)] }).ToJson();

        var orbits = JsonSerializer.SerializeToElement<object>(fault switch
        {
            "path" => "orbits.csv",
            "kilometres" => Moved(position => 1e-3 * position),
            "days" => Timed(seconds => seconds / Seconds.PerDay),
            "equatorial" => Moved(p => new(p.X, 0.917 * p.Y - 0.398 * p.Z, 0.917 * p.Z + 0.398 * p.Y)),
            "one spacecraft" => (Week with { Metres = [Week.Metres[0], Week.Metres[0], Week.Metres[2]] }).ToJson(),
            "falling" => Timed(seconds => -seconds),
            "sparse" => Timed(seconds => 30 * seconds),
            "short" => TdiCase.Tabulate([0, 1e5, 2e5]).ToJson(),
            "ragged" => Changed("x2_m", new JsonArray(1, 2)),
            _ => Changed("z3_m", null),
        });

        Assert.Contains(cause, Refusal(Brief.Setup with { Options = new Dictionary<string, JsonElement> { ["orbits"] = orbits } }));
    }

    [Fact]
    public void Check_EmptyCell_IsNamed()
    {
        Direction[] track = [.. Week.Metres[2]];
        track[4] = track[4] with { Y = double.NaN };
        var table = Week with { Metres = [Week.Metres[0], Week.Metres[1], track] };

        Assert.Contains("y3_m has no finite number in row 5", Assert.Throws<InvalidInputException>(() => table.Check("orbits")).Message);
    }

    [Fact]
    public void Prepare_BadOptionsOrChannels_AreRefused()
    {
        Assert.StartsWith("options.generation: 1.5", Refusal(Brief.Setup with { Options = EmriCase.Options(("generation", 1.5)) }));
        Assert.Contains("Keep one", Refusal(Brief.Setup with { Options = EmriCase.Options(("orbit_time_s", 1), ("clock_offset_s", 1)) }));
        Assert.Contains("use aak-5pn.", Refusal(Brief.Setup with { Channels = ["I"] }));
    }

    private static string Refusal(WaveformSetup setup) => Assert.Throws<InvalidInputException>(() => new TdiModel().Prepare(setup)).Message;
}
