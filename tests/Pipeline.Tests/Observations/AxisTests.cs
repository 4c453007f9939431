using System.Globalization;
using Wavemend.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Observations;

public class AxisTests
{
    private static readonly FrequencyGrid Paper = new(315582 * 50, 52072, 78895);

    [Theory]
    [InlineData("R")]
    [InlineData("E11")]
    [InlineData("G8")]
    [InlineData("G6")]
    [InlineData("F9")]
    public void Grid_PrintedWithFewDigits_IsExact(string format) =>
        Assert.Equal(Paper, FrequencyAxis.Grid(Printed(Frequencies(Paper), format)));

    [Fact]
    public void Grid_InSinglePrecision_IsExact() =>
        Assert.Equal(Paper, FrequencyAxis.Grid([.. Frequencies(Paper).Select(f => (double)(float)f)]));

    [Fact]
    public void Grid_MadeByAddingSteps_IsExact()
    {
        var f = Paper.LowHz - 1 / Paper.DurationSeconds;

        Assert.Equal(Paper, FrequencyAxis.Grid([.. Enumerable.Range(0, Paper.Bins).Select(_ => f += 1 / Paper.DurationSeconds)]));
    }

    [Fact]
    public void Grid_AnyDurationAndDigits_TurnsNoBinByAMilliradianOrIsRefused()
    {
        var (random, accepted) = (new Random(1), 0);
        for (var trial = 0; trial < 200; trial++)
        {
            var duration = Math.Round(Math.Pow(10, 4 + 4 * random.NextDouble()), random.Next(3) * 4);
            var grid = new FrequencyGrid(duration, random.Next(1 << random.Next(1, 20)), 16 + random.Next(1 << random.Next(1, 12)));
            var (found, digits) = (default(FrequencyGrid), random.Next(5, 18));
            var refusal = Record.Exception(() => found = FrequencyAxis.Grid(Printed(Frequencies(grid), $"G{digits}")));
            Assert.True(refusal is null || (refusal is InvalidInputException && digits < 14), $"{grid}, {digits} digits: {refusal}");
            if (refusal is null)
            {
                accepted++;
                Assert.True(grid.FirstBin == found.FirstBin, $"{grid}, {digits} digits: {found}");
                Assert.True(
                    2 * Math.PI * grid.HighHz * Math.Abs(found.DurationSeconds - duration) < 1e-3, $"{grid}, {digits} digits: {found}");
            }
        }

        Assert.InRange(accepted, 120, 199);
    }

    [Fact]
    public void Grid_FewRowsOfFewDigits_IsRefused() =>
        Assert.Contains("too few digits", Refusal(() => FrequencyAxis.Grid(Printed(Frequencies(new(123456.789, 50, 20)), "G5"))));

    [Theory]
    [InlineData(new[] { 1, 2, 3, 5, 6, 7.0 }, "bins are missing between 3 and 5 Hz")]
    [InlineData(new[] { 1, 2, 3.25, 4, 5, 6.0 }, "uneven, most of all at row 3")]
    [InlineData(new[] { 1.3, 2.3, 3.3, 4.3 }, "not a whole number of steps")]
    [InlineData(new[] { 1, 2, 2, 3.0 }, "row 3 has 2 after 2")]
    [InlineData(new[] { 3, 2, 1.0 }, "Sort the rows")]
    [InlineData(new[] { 1, double.NaN, 3.0 }, "row 2 is NaN")]
    [InlineData(new[] { -1, 0, 1.0 }, "one-sided")]
    [InlineData(new[] { 1.0 }, "one row")]
    public void Grid_NoGrid_SaysWhy(double[] frequencies, string expected) =>
        Assert.Contains(expected, Refusal(() => FrequencyAxis.Grid(frequencies)));

    [Theory]
    [InlineData(0, 50, "R")]
    [InlineData(97729089.327664, 2.5, "R")]
    [InlineData(1126259446, 1.0 / 4096, "R")]
    [InlineData(1126259446, 1.0 / 4096, "F6")]
    [InlineData(0, 1.0 / 3, "F4")]
    [InlineData(-100, 0.1, "G9")]
    public void Step_OnAnyClock_IsExact(double start, double step, string format) =>
        Assert.Equal(step, TimeAxis.Step(Printed([.. Enumerable.Range(0, 20_000).Select(j => start + j * step)], format)));

    [Theory]
    [InlineData(new[] { 0, 5, 10, 30, 35, 40, 62, 67.0 }, "at 62 s. Give evenly spaced samples")]
    [InlineData(new[] { 0, 50, 100, 160, 200, 250.0 }, "uneven, most of all at 160 s")]
    public void Step_UnevenTimes_SaysWhere(double[] times, string expected) =>
        Assert.Contains(expected, Refusal(() => TimeAxis.Step(times)));

    private static string Refusal(Func<object> read) => Assert.Throws<InvalidInputException>(read).Message;

    private static double[] Frequencies(FrequencyGrid grid) => [.. Enumerable.Range(0, grid.Bins).Select(grid.FrequencyHz)];

    private static double[] Printed(double[] values, string format) =>
        Array.ConvertAll(values, value => double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
}
