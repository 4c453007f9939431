using Wavemend.Faults;
using Wavemend.Fixtures.Emri;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Waveforms.Emri;

public class EmriRefusalTests
{
    private static readonly EmriCase Brief = EmriCase.Reference("paper-dt50").Lasting(10_000);

    private static readonly Dictionary<string, EmriCase> NoWaveform = new()
    {
        ["separatrix"] = Brief.With("p0", 3),
        ["line of sight"] = Brief.With("qK", Math.PI - 0.2).With("phiK", 0.2 + Math.PI),
        ["exceeds M"] = Brief.With("M", 1e4).With("mu", 2e4),
        ["outside the model's range"] = Brief.With("e0", double.NaN),
        ["finite number"] = Brief.With("Phi_r0", double.PositiveInfinity),
        ["break down"] = Brief.With("mu", 3e4).With("a", 0.99).With("p0", 3).With("e0", 0.7).With("Y0", 0.95),
    };

    [Theory]
    [InlineData("p0", "separatrix")]
    [InlineData("qK", "line of sight")]
    [InlineData("mu", "exceeds M")]
    [InlineData("e0", "outside the model's range")]
    [InlineData("Phi_r0", "finite number")]
    [InlineData("p0", "break down")]
    public void SourceWithNoWaveform_AsReferenceOrLater_IsRefusedWithItsCause(string field, string cause)
    {
        var atReference = Refusal(NoWaveform[cause].Setup);
        var later = Assert.Throws<WaveformException>(() => NoWaveform[cause].Generate(new EmriModel().Prepare(Brief.Setup)));

        Assert.Equal(field, atReference.Field);
        Assert.Contains(cause, atReference.ToString());
        Assert.StartsWith("aak-5pn has no waveform at M = ", later.Message);
        Assert.EndsWith(atReference.ToString(), later.Message);
    }

    [Fact]
    public void Prepare_InsideTheSeparatrix_NamesTheLeastP0ThatWorks()
    {
        var least = double.Parse(Refusal(Brief.With("p0", 3).Setup).Fix.Split(' ')[^1].TrimEnd('.'), null);

        Assert.True(Brief.Power(Brief.With("p0", least).Generate()) > 0);
        Assert.Equal("p0", Refusal(Brief.With("p0", least - 2e-4).Setup).Field);
    }

    [Theory]
    [InlineData("harmonics", 2.5, "whole number")]
    [InlineData("blend_4pn", -1, "from 0 to 1")]
    [InlineData("blend4pn", 0, "Did you mean 'blend_4pn'?")]
    [InlineData("sample_step_s", 100, "nothing above 0.005 Hz")]
    public void Prepare_BadOption_IsRefusedByName(string option, double value, string words)
    {
        var fault = Refusal(Brief.Setup with { Options = EmriCase.Options((option, value)) });

        Assert.Equal($"options.{option}", fault.Field);
        Assert.Contains(words, fault.ToString());
    }

    [Theory]
    [InlineData("I", "A")]
    [InlineData("II", "II")]
    public void Prepare_UnknownOrRepeatedChannel_IsRefused(params string[] channels) =>
        Assert.Equal("channels", Refusal(Brief.Setup with { Channels = channels }).Field);

    [Fact]
    public void Prepare_PrecessionThatWouldTakeGigabytes_IsRefused() =>
        Assert.Contains("shorter window", Refusal(Brief.Lasting(2_500_000).With("M", 1e4).With("mu", 0.01).Setup).Fix);

    private static InputFault Refusal(WaveformSetup setup) =>
        Assert.Single(Assert.Throws<InvalidInputException>(() => new EmriModel().Prepare(setup)).Faults);
}
