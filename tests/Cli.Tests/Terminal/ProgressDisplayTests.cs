using Wavemend.Cli.Terminal;

namespace Wavemend.Cli.Tests.Terminal;

public class ProgressDisplayTests
{
    private readonly SteppedClock clock = new();

    [Fact]
    public void Report_ToALog_WritesEachStageAndThenTwoLinesAMinute()
    {
        var output = new StringWriter { NewLine = "\n" };
        using (var display = new ProgressDisplay(output, terminalColumns: null, clock))
        {
            for (; clock.Seconds < 70; clock.Seconds++)
            {
                display.Report(new("Calling", clock.Seconds, 70));
            }

            display.Report(new("Sampling"));
        }

        Assert.Equal("[00:00] Calling 0/70\n[00:30] Calling 30/70\n[01:00] Calling 60/70\n[01:10] Sampling\n", output.ToString());
    }

    [Fact]
    public void Report_ToATerminal_RedrawsOneLineThatFitsAndThenErasesIt()
    {
        var output = new StringWriter();
        using (var display = new ProgressDisplay(output, terminalColumns: 50, clock))
        {
            display.Report(new("Calling", 1, 4));
            display.Report(new(new string('x', 100)));
        }

        Assert.Equal(
            ["", "[00:00] Calling ██████░░░░░░░░░░░░░░░░░░ 1/4", "[00:00] " + new string('x', 41), ""], output.ToString().Split("\r\e[K"));
    }

    private sealed class SteppedClock : TimeProvider
    {
        public int Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
