using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Models.Outside;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Outside.Tests.Models;

public sealed class OutsideModelTests : IDisposable
{
    private const string Script = "tests/Outside.Tests/Models/unruly.py";

    private static readonly FrequencyGrid Grid = new(1000, 10, 50);

    private readonly TemporaryFolder folder = new();

    private OutsideModelSettings Settings => new() { Command = InstalledPython.Command(Script), Folder = folder.Root, Processes = 2 };

    private int[] Callers => [.. File.ReadAllLines(folder.PathTo("calls")).Select(line => int.Parse(line, CultureInfo.InvariantCulture))];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Model_ThatPrintsEverywhereAndReadsItsInput_DescribesItselfAndGivesItsWaveform()
    {
        using var model = new OutsideModel("mine", Settings);
        var bins = Enumerable.Range(0, Grid.Bins).Select(k => 0.1 * Grid.FrequencyHz(k) * new Complex(1, 2)).ToArray();

        Assert.Equal([new ModelParameter("x", double.NegativeInfinity, double.PositiveInfinity, 4)], model.Parameters);
        Assert.Equal("strain", model.Observable);
        Assert.Matches("^[0-9a-f]{16}$", model.Version);
        Assert.Equal([.. bins, .. bins.Select(bin => -bin)], Call(model, "print"));
    }

    [Fact]
    public void Generate_ChannelsInAnotherCase_AreTheDatasChannels()
    {
        using var model = new OutsideModel("mine", Settings);

        Assert.Equal(Call(model, "none"), Call(model, "lower-case"));
    }

    [Theory]
    [InlineData("raise", "ValueError: spin  [31mout of range")]
    [InlineData("nan", "returned NaN in channel I at 0.013 Hz")]
    [InlineData("short", "has shape (49,)")]
    [InlineData("channels", "returned the channels [A, E], but the data have [I, II]")]
    [InlineData("bare", "Return a dict of channels: {'I': ..., 'II': ...}")]
    public void Generate_BadAnswer_IsReportedAtOnceAndTheProcessGoesOn(string fault, string cause)
    {
        using var model = new OutsideModel("mine", Settings);

        var message = Assert.Throws<WaveformException>(() => Call(model, fault)).Message;
        Call(model, "none");

        Assert.StartsWith("Model mine failed at x = 0.1: ", message);
        Assert.Contains(cause, message);
        Assert.Contains("loading, says C", message);
        Assert.Equal([Callers[0], Callers[0]], Callers);
    }

    [Theory]
    [InlineData("segfault", "segmentation fault (signal 11)", "last words")]
    [InlineData("exit", "exited with status 7", "loading, says Python")]
    public void Generate_Crash_IsTriedTwiceAndThenReported(string fault, string cause, string printed)
    {
        using var model = new OutsideModel("mine", Settings);

        var message = Assert.Throws<WaveformException>(() => Call(model, fault)).Message;
        Call(model, "none");

        Assert.Contains(cause, message);
        Assert.Contains(printed, message);
        Assert.Equal(3, Callers.Length);
        Assert.Distinct(Callers);
    }

    [Fact]
    public void Generate_ProcessTerminatedOnce_IsNoFailureOfTheModel()
    {
        using var model = new OutsideModel("mine", Settings);

        Assert.Equal(Call(model, "terminated-once"), Call(model, "none"));
        Assert.NotEqual(Callers[0], Callers[1]);
    }

    [Fact]
    public void Generate_Hang_TimesOut()
    {
        using var model = new OutsideModel("mine", Settings with { TimeoutS = 0.3 });

        Assert.Contains("no answer within its timeout_s of 0.3 s", Assert.Throws<WaveformException>(() => Call(model, "hang")).Message);
    }

    [Fact]
    public async Task Generate_TwoCallers_RunSideBySideInAtMostTheAllowedProcesses()
    {
        using var model = new OutsideModel("mine", Settings with { TimeoutS = 120 });

        // No call returns until two processes are inside one.
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => OnItsOwnThread(() => Call(model, "meet"))));

        Assert.Equal(6, Callers.Length);
        Assert.Equal(2, Callers.Distinct().Count());
    }

    [Fact]
    public async Task Dispose_DuringACall_CancelsItAndEndsTheProcessWithItsOwnChild()
    {
        using var model = new OutsideModel("mine", Settings);
        var call = OnItsOwnThread(() => Call(model, "hang"));
        var hanging = await Hanging.WaitForAsync(folder);

        model.Dispose();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        await hanging.WaitUntilGoneAsync();
    }

    [Theory]
    [InlineData("version", "to 2 while the job ran")]
    [InlineData("broken", "ImportError: no such library")]
    public void Generate_ModelEditedInMidJob_FailsTheJobAndNotThePoint(string file, string reason)
    {
        using var model = new OutsideModel("mine", Settings);
        var generator = model.Prepare(Setup(new { fault = "exit" }));
        File.WriteAllText(folder.PathTo(file), "2");

        Assert.Contains(reason, Assert.Throws<JobFailedException>(() => generator.Generate([1], new Complex[2 * Grid.Bins])).Message);
    }

    [Theory]
    [InlineData("fail-to-start", 300, "ImportError: no such library")]
    [InlineData("hang-at-start", 0.5, "start_timeout_s of 0.5 s")]
    public void Version_ModelThatDoesNotStart_NamesTheSettingAndTheCause(string argument, double patience, string cause)
    {
        var command = InstalledPython.Command(Script, argument);
        using var model = new OutsideModel("mine", Settings with { Command = command, StartTimeoutS = patience });

        var fault = Assert.Single(Assert.Throws<InvalidInputException>(() => model.Version).Faults);

        Assert.Equal("models.mine", fault.Field);
        Assert.Contains(cause, fault.ToString());
    }

    [Fact]
    public void Prepare_MisspeltOption_SuggestsTheFunctionsOwn()
    {
        using var model = new OutsideModel("mine", Settings);

        Assert.Contains("you mean 'fault'?", Assert.Throws<InvalidInputException>(() => model.Prepare(Setup(new { falt = 1 }))).Message);
    }

    private static Task<Complex[]> OnItsOwnThread(Func<Complex[]> call) =>
        Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static WaveformSetup Setup(object options) =>
        new(Grid, ["I", "II"], JsonSerializer.SerializeToElement(options).Deserialize<Dictionary<string, JsonElement>>(), [0]);

    private static Complex[] Call(OutsideModel model, string fault)
    {
        var spectrum = new Complex[2 * Grid.Bins];
        model.Prepare(Setup(new { fault })).Generate([0.1], spectrum);
        return spectrum;
    }
}
