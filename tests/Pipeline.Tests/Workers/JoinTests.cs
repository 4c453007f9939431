using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Ingest.Observations;
using Wavemend.Observations;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Steps;

namespace Wavemend.Pipeline.Tests.Workers;

[Collection(nameof(Deployment))]
public class JoinTests
{
    private const double Day = 86_400, Epoch = 1.4e9, Step = 100;

    [Theory]
    [InlineData("012c")]
    [InlineData("c210")]
    [InlineData("2c20c1")]
    public void Pipeline_InAnyOrderAndWithRepeats_GivesTheResultOfInfer(string order)
    {
        using var pipeline = new Deployment();
        pipeline.Start();
        foreach (var message in order)
        {
            (message == 'c' ? () => pipeline.Send(SmallJob.Candidate) : (Action)(() => pipeline.Send(SmallJob.Parts()[message - '0'])))();
            Deployment.Until(() => pipeline.Lag(message == 'c' ? Topic.Candidates : Topic.Segments) == 0);
        }

        pipeline.AssertEndsAs(SmallJob.Expected);
        Assert.Equal((Verdict.Trusted, 2), (SmallJob.Expected.Result.Verdict, SmallJob.Expected.Result.Iterations));
        Assert.Equal(SmallJob.Expected.Result.AccurateCalls, pipeline.Probe.Calls);
    }

    [Fact]
    public void TimeSeries_SentOnceInDailySegments_ServesTwoWindows()
    {
        var (first, second) = (Stretch(Epoch, noiseSeed: 1), Stretch(Epoch + 1.5 * Day, noiseSeed: 2));
        var series = DataTable.Concatenate([first.Table, second.Table]);
        Segment DayOf(int day) => new("daily", null, series.Slice(day * (int)(Day / Step), (int)(Day / Step)));
        using var pipeline = new Deployment();
        pipeline.Start();

        pipeline.Send(second.Candidate);
        pipeline.Send(DayOf(1), DayOf(0));
        pipeline.Send(first.Candidate);
        pipeline.AssertEndsAs(SmallJob.Infer(series, first.Candidate));
        Assert.False(new StoredJob(pipeline.Store, second.Candidate.JobId()).IsFinished);

        pipeline.Send(DayOf(2));
        pipeline.AssertEndsAs(SmallJob.Infer(series, second.Candidate));
    }

    [Theory]
    [InlineData(0, 30, "the times from 20 to 30 s")]
    [InlineData(0, 20, null)]
    [InlineData(-0.5, 20.5, null)]
    [InlineData(-1, 5, "the times from -1 to 0 s")]
    [InlineData(15, 35, "the times from 20 to 40 s")]
    [InlineData(100, 1, "the times from 100 to 101 s")]
    public void Coverage_OfAWindow_NamesWhatIsMissing(double start, double duration, string? missing)
    {
        Stretch[] stretches = [new(40, 49, 1), new(10, 19, 1), new(0, 9, 1), new(3, 12, 1), new(4, 5, 1)];

        Assert.Equal(missing, Coverage.Of([.. stretches.Select(stretch => stretch.Name)], new TimeWindow(start, duration)).Missing);
    }

    [Fact]
    public void Series_SentAgainInOtherPieces_IsJoinedOnceAndMustAgree()
    {
        static Segment Piece(int from, int count, double scale = 1) => new("x", null, new(
        [
            new("time_s", [.. Enumerable.Range(from, count).Select(j => 0.1 * j)]),
            new("I", [.. Enumerable.Range(from, count).Select(j => scale * j)]),
        ]));
        using var folder = new TemporaryFolder();
        var observation = new StoredObservation(new Runtime.Storage.FolderStore(folder.Root), "x");

        Array.ForEach([Piece(10, 10), Piece(0, 12), Piece(2, 3), Piece(0, 15)], observation.Add);

        Assert.Equal(Piece(0, 20).Table.Sha256(), observation.Join(observation.Cover(new(0, 2))).Sha256());
        Assert.Contains("other content", Assert.Throws<InvalidInputException>(() => observation.Add(Piece(18, 5, scale: 2))).Message);
        Assert.Contains("other content", Assert.Throws<InvalidInputException>(() => observation.Add(Piece(10, 10, scale: 2))).Message);
    }

    /// <summary>A day and a half with a source of its own.</summary>
    private static (DataTable Table, Candidate Candidate) Stretch(double epoch, int noiseSeed)
    {
        var grid = new Waveforms.Signals.FrequencyGrid(1.5 * Day, 400, 120);
        var source = (SmallJob.Injection with { Grid = grid, NoiseSeed = noiseSeed }).Prepare();
        return (SpectrumTables.InTime(source.Spectrum, new(epoch, Step, 0)), SmallJob.CandidateOf(source) with
        {
            Observation = "daily",
            Window = new(epoch, grid.DurationSeconds),
            Band = new(grid.LowHz, grid.HighHz),
            Noise = new NamedNoise("lisa"),
        });
    }
}
