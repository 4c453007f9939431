using System.Numerics;
using System.Text.Json;
using Wavemend.Runtime.Models.Outside;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Outside.Tests.Models;

public class ConditioningTests
{
    private const double Epoch = 1e9, Step = 10;
    private const int Samples = 1000;

    /// <summary>The band cuts through the pulse's spectrum, so that a taper brings in power from beyond it.</summary>
    private static readonly FrequencyGrid Grid = new(Samples * Step, 98, 30);

    [Theory]
    [InlineData("time", 0)]
    [InlineData("time", 0.8)]
    [InlineData("frequency", 0)]
    [InlineData("frequency", 0.8)]
    public void Generate_ForATimeSeries_EqualsTheTaperedSumOverSamples(string domain, double taper)
    {
        using var model = Pulse(domain);

        AssertClose(Expected(taper), Call(model, "{}", new(Epoch, Step, taper), "X"));
    }

    [Fact]
    public void Generate_InTimeForASpectrum_TakesTheStepAndEpochFromOptions()
    {
        using var model = Pulse("time");

        AssertClose(Expected(taper: 0), Call(model, """{"sample_step_s": 10, "epoch_s": 1e9}""", sampling: null, "X"));
    }

    [Fact]
    public void Generate_XyzModelForAetData_IsConverted()
    {
        using var model = Pulse("time");
        var x = Expected(taper: 0);

        // Its Y is 2X and its Z is 4X.
        Complex[] expected = [.. x.Select(bin => bin * 3 / Math.Sqrt(2)), .. x.Select(bin => bin * 7 / Math.Sqrt(3))];
        AssertClose(expected, Call(model, "{}", new(Epoch, Step, 0), "A", "T"));
    }

    [Fact]
    public void Prepare_StepThatIsMissingOrDoesNotSuitTheData_IsRefused()
    {
        using var model = Pulse("time");
        string Refusal(string options, TimeSampling sampling = null) =>
            Assert.Throws<InvalidInputException>(() => Call(model, options, sampling, "X")).Message;

        Assert.StartsWith("options.sample_step_s: pulse needs this option", Refusal("""{"epoch_s": 0}"""));
        Assert.Contains("not a whole number of steps", Refusal("""{"epoch_s": 0, "sample_step_s": 7}"""));
        Assert.Contains("too long for frequencies", Refusal("""{"epoch_s": 0, "sample_step_s": 50}"""));
        Assert.Contains("samples, and the limit", Refusal("""{"epoch_s": 0, "sample_step_s": 0}"""));
        Assert.Contains("Give a number", Refusal("""{"epoch_s": 0, "sample_step_s": "10"}"""));
        Assert.Contains("but the data's is 10", Refusal("""{"sample_step_s": 5}""", new(Epoch, Step, 0)));
    }

    private static OutsideModel Pulse(string domain) =>
        new("pulse", new() { Command = InstalledPython.Command("tests/Outside.Tests/Models/pulse.py", domain) });

    private static Complex[] Call(OutsideModel model, string options, TimeSampling sampling, params string[] channels)
    {
        var spectrum = new Complex[channels.Length * Grid.Bins];
        var setup = new WaveformSetup(Grid, channels, JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(options), [0], sampling);
        model.Prepare(setup).Generate([Epoch + 2500], spectrum);
        return spectrum;
    }

    /// <summary>The pulse arrives on the taper's rising ramp and has died away before the falling one.</summary>
    private static Complex[] Expected(double taper) =>
    [
        .. from k in Enumerable.Range(Grid.FirstBin, Grid.Bins)
           select Enumerable.Range(0, Samples).Aggregate(Complex.Zero, (sum, j) =>
           {
               var (t, ramp) = (j * Step - 2500, taper * (Samples - 1) / 2);
               var window = j < ramp ? Math.Pow(Math.Sin(Math.PI * j / ramp / 2), 2) : 1;
               var pulse = Math.Exp(-0.5 * t * t / (300 * 300)) * Math.Cos(2 * Math.PI * 0.01 * t);
               return sum + Complex.FromPolarCoordinates(Step * window * pulse, -2 * Math.PI * j * k / Samples);
           }),
    ];

    private static void AssertClose(Complex[] expected, Complex[] actual) =>
        Assert.InRange(expected.Zip(actual, (a, b) => (a - b).Magnitude).Max() / expected.Max(value => value.Magnitude), 0, 1e-8);
}
