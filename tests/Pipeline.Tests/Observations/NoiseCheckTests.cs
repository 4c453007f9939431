using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Fixtures.Emri;
using Wavemend.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Observations;

public class NoiseCheckTests
{
    [Fact]
    public void Require_RightDensity_PassesAtAnyLoudnessWithOrWithoutNoiseOrAFittingTemplate()
    {
        var refused =
            from bins in new[] { 60, 150, 600, 5000 }
            from distance in new[] { 0.1, 20, 200, 400, 1000 }
            from noiseScale in new[] { 0.0, 1 }
            from timeError in new[] { 0, 3000 }
            let trial = Source(bins, distance, noiseScale, seed: bins + timeError)
            let refusal = Record.Exception(() => Require(trial, 1, timeError))
            where refusal is not null
            select $"{bins} bins, {distance} Gpc, noise {noiseScale}, off by {timeError} s: {refusal.Message}";

        Assert.Empty(refused);
    }

    [Theory]
    [InlineData("paper-dt50")]
    [InlineData("eccentric")]
    [InlineData("retrograde")]
    [InlineData("plunge")]
    public void Require_NoiseFreeEmri_IsNotTakenForFaintNoise(string name)
    {
        var source = EmriCase.Reference(name);
        var data = new Spectrum(source.Grid, Observation.LisaChannels, source.Generate());
        var seen = new Observation(data, GridNoise.Of(null, data.Grid, data.Channels).Values, null, null, "the curve");

        Assert.True(NoiseCheck.FitsClosely(seen));
        Assert.Null(Record.Exception(() => NoiseCheck.Require(seen, () => (source with { Blend4Pn = 1e-4 }).Generate())));
    }

    [Theory]
    [InlineData(1e20, "an ASD was given as a PSD")]
    [InlineData(1e-40, "a PSD was given as an ASD")]
    [InlineData(10.0 / 3, "sky-averaged sensitivity")]
    [InlineData(0.01, "dt × rfft")]
    [InlineData(2500, "dt × rfft")]
    public void Require_WrongDensity_NamesTheLikelyCauseEvenUnderALoudSignal(double factor, string cause) => Assert.All(
        new[] { 20.0, 1000 },
        distance => Assert.Contains(
            cause, Assert.Throws<InvalidInputException>(() => Require(Source(5000, distance, 1, seed: 1), factor, 0)).Message));

    /// <summary>Under a loud signal, as much power could be a harmonic that the approximate model lacks.</summary>
    [Fact]
    public void Require_TwoSidedDensity_IsRefusedUnlessTheModelsErrorCouldLookTheSame()
    {
        Assert.Contains("two-sided", Assert.Throws<InvalidInputException>(() => Require(Source(5000, 1000, 1, seed: 1), 0.5, 0)).Message);
        Assert.Null(Record.Exception(() => Require(Source(5000, 20, 1, seed: 1), 0.5, 0)));
    }

    private static Trial Source(int bins, double distance, double noiseScale, int seed) => (Injection.SmallInspiral with
    {
        Grid = new FrequencyGrid(bins / 6e-3, bins / 3, bins),
        Values = [1e5, 0.16, 9e4, 2, distance],
        NoiseScale = noiseScale,
        NoiseSeed = seed,
    }).AtTruth();

    private static void Require(Trial trial, double densityFactor, double timeError)
    {
        double[] densities =
            [.. GridNoise.Of(null, trial.Spectrum.Grid, trial.Spectrum.Channels).Values.Select(density => densityFactor * density)];
        Complex[] Template() => trial.Accurate([.. trial.Truth.Select((value, j) => j == 2 ? value + timeError : value)]);

        NoiseCheck.Require(new Observation(trial.Spectrum, densities, null, null, "the curve"), Template);
    }
}
