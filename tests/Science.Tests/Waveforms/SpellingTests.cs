using Wavemend.Faults;

namespace Wavemend.Science.Tests.Waveforms;

public class SpellingTests
{
    private const string Listed = "Known names: a, e0, chirp_mass.";

    private static readonly string[] Known = ["a", "e0", "chirp_mass"];

    [Theory]
    [InlineData("A", "a")]
    [InlineData("e", "e0")]
    [InlineData("chrip_mass", "chirp_mass")]
    [InlineData("chirp", "chirp_mass")]
    public void Suggest_NearName_OffersIt(string unknown, string meant) =>
        Assert.Equal($"Did you mean '{meant}'? {Listed}", Spelling.Suggest(unknown, Known));

    [Theory]
    [InlineData("")]
    [InlineData("q")]
    [InlineData("distance")]
    public void Suggest_FarName_OnlyListsTheKnownOnes(string unknown) => Assert.Equal(Listed, Spelling.Suggest(unknown, Known));
}
