using System.Text;
using CsCheck;
using Wavemend.Cli.Results;
using Wavemend.Cli.Results.Plot;
using Wavemend.Contracts.Results;

namespace Wavemend.Cli.Tests.Results;

public class PresentationTests
{
    [Theory]
    [InlineData(999994.8734, 9.9, "999994.9")]
    [InlineData(0.9000075321, 1.4e-5, "0.900008")]
    [InlineData(749586.4, 560, "749586")]
    [InlineData(1.234567e-21, 3e-25, "1.23457e-21")]
    [InlineData(-0.0004, 0.5, "0.00")]
    [InlineData(0.1, 0, "0.1")]
    [InlineData(double.NaN, 1, "NaN")]
    public void Measured_KeepsTwoDigitsOfTheUncertainty(double value, double uncertainty, string text) =>
        Assert.Equal(text, Digits.Measured(value, uncertainty));

    [Fact]
    public void Interval_GivesBothSidesOnlyIfTheyDiffer()
    {
        Assert.Equal("5.0 ±1.6", Digits.Interval(new(5, 3.41, 6.63, 1), 1));
        Assert.Equal("5.0 +2.5 -1.0", Digits.Interval(new(5, 4, 7.5, 1), 1));
    }

    [Fact]
    public void ClosingTable_ShowsBeforeAfterAndVerdict_AndUsersTextAsText()
    {
        var output = new StringWriter();

        ClosingTable.Write(output, ExampleJob.Of(2).WithHostileText().Result);

        Assert.Matches(@"\[red\] \[2J σ +│ 0\.(8900|8899)\d? ±0\.001\d+ +│ (1\.0000|0\.9999)\d? .* \+1[01]\dσ ", output.ToString());
        Assert.Matches(@"bias removed +1[01]\dσ.*\s+accurate calls +9 in 2 iterations\s+verdict +trusted", output.ToString());
        Assert.DoesNotContain('\e', output.ToString());
    }

    [Fact]
    public void ClosingTable_FailedJob_GivesEveryLineOfTheReason()
    {
        var output = new StringWriter { NewLine = "\n" };

        ClosingTable.Write(output, JobResult.Failed("a", "b", "first\r\nsecond", new()));

        Assert.EndsWith("failed\nfirst\nsecond\n", output.ToString().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void SamplesCsv_NamesThatLookLikeFormulasOrHoldSeparators_StayText() =>
        Assert.Equal(
            "'=1+1,\"a,\"\"b\"\"\"\n0.1,-1E-22\n", Encoding.UTF8.GetString(SamplesCsv.Write(["=1+1", "a,\"b\""], [[0.1, -1e-22]])));

    [Fact]
    public void FileNames_AnyTwoIds_GetHarmlessAndDifferentNames()
    {
        var ids = Gen.String[Gen.Char["a./\\- _\0é"], 0, 4];
        Gen.Select(ids, ids).Sample(
            (first, second) =>
            {
                Assert.Matches(@"\A[\w][\w.-]*(?<!\.)\z", FileNames.For(first));
                Assert.Equal(first == second, FileNames.For(first) == FileNames.For(second));
            },
            seed: "0000000000001",
            iter: 2000);
        Assert.Equal("emri_001.v2", FileNames.For("emri_001.v2"));
    }

    [Fact]
    public void BrokenAxis_AnyTwoWindows_ShowsTheMiddleOfEachInOrder()
    {
        var windows = Gen.Select(Gen.Double[-1000, 1000], Gen.Double[-3, 3], (low, power) => new Window(low, low + Math.Pow(10, power)));
        Gen.Select(windows, windows).Sample(
            (first, second) =>
            {
                var pieces = BrokenAxis.Showing(first, second);
                Assert.All([first, second], window => Assert.Contains(pieces, piece => piece.Window.Contains(window.Middle)));
                Assert.All(pieces.Zip(pieces[1..]), two => Assert.True(two.First.Window.High <= two.Second.Window.Low));
            },
            seed: "0000000000001",
            iter: 2000);
    }

    [Fact]
    public void BrokenAxis_AlikePosteriorsFarApart_GetOneScaleAndTheirOwnTicks()
    {
        var pieces = BrokenAxis.Showing(new(-3, 3), new(106.5, 113.5));

        Assert.Equal([7, 7], pieces.Select(piece => piece.Window.Length));
        Assert.Equal(["-2", "0", "2", "108", "110", "112"], pieces.SelectMany(piece => piece.Ticks()).Select(tick => tick.Label));
    }
}
