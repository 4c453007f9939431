using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Models;

namespace Wavemend.Pipeline.Tests.Jobs;

public sealed class StoredAccurateCallsTests : IDisposable
{
    private static readonly StoreKey Prefix = new("calls");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Make_NumberUsedBefore_GivesItsFirstResultWithoutACall()
    {
        Assert.Equal([0.1, 2], Calls(x => x).Make(0, [[0.1], [2]]).Select(call => call.Spectrum[1].Imaginary));

        var again = Calls(x => x == 9 ? x : throw new InvalidOperationException()).Make(0, [[7], [8], [9]]).ToList();

        Assert.Equal([0.1, 2, 9], again.Select(call => call.Point[0]));
        Assert.Equal([0.1, 2, 9], again.Select(call => call.Spectrum[1].Imaginary));
    }

    [Fact]
    public void Make_ModelFailsOrReturnsNaN_StoresFailedCalls()
    {
        var calls = Calls(x => x == 0 ? throw new WaveformException("plunged") : double.NaN);

        Assert.All(calls.Make(4, [[0], [1]]), call => Assert.Null(call.Spectrum));
        Assert.Equal("plunged", calls.Recall(4).Failure);
        Assert.Contains("not finite", calls.Recall(5).Failure);
        Assert.Throws<CorruptObjectException>(() => calls.Recall(6));
    }

    [Fact]
    public void Make_RunsSideBySideAndOnlyALittleAheadOfItsReader()
    {
        using var pair = new CountdownEvent(2);
        var made = 0;
        var calls = Calls(x =>
        {
            Assert.True(Interlocked.Increment(ref made) > 2 || pair.Signal() || pair.Wait(TimeSpan.FromMinutes(1)));
            return x;
        });

        Assert.Equal(0, calls.Make(0, [.. Enumerable.Range(0, 100).Select(i => new double[] { i })]).First().Number);
        Assert.InRange(made, 2, 4);
        Assert.Equal(made, new FolderStore(folder.Root).List(Prefix).Count);
    }

    [Fact]
    public void Make_StoppedInsideCalls_StoresTheOneThatEndsWellAndNotTheOneThatDies()
    {
        using var stop = new CancellationTokenSource();
        using var both = new Barrier(2, _ => stop.Cancel());
        var calls = Calls(x => both.SignalAndWait(TimeSpan.FromMinutes(1)) && x == 0 ? throw new WaveformException("killed") : x, stop);

        Assert.ThrowsAny<OperationCanceledException>(() => calls.Make(0, [[0], [1], [2]]).ToList());
        Assert.Equal("000001.arrows", Assert.Single(new FolderStore(folder.Root).List(Prefix)).Key.Name);
    }

    [Fact]
    public void Make_InAnotherJob_TakesTheSameModelsSpectraAndTriesFailuresAgain()
    {
        Assert.Equal(2, Calls(x => x == 2 ? double.NaN : x).Make(0, [[1], [2]]).Count());

        double[][] points = [[2], [1], [Math.BitIncrement(1)]];

        Assert.Equal([20, 1, 10 * Math.BitIncrement(1)], Values(Calls(x => 10 * x, job: "other").Make(0, points)));
        Assert.Equal([7, 7, 7], Values(Calls(_ => 7, job: "third", sha256: "b").Make(0, points)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Recall_OfASpectrumThatIsDamagedOrGone_PaysForItOnceMore(bool isGone)
    {
        Assert.Single(Calls(x => x).Make(0, [[3]]));
        var path = Directory.GetFiles(folder.PathTo("spectra/a")).Single();
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^1]);
        if (isGone)
        {
            File.Delete(path);
        }

        Assert.Throws<CorruptObjectException>(() => Calls(_ => double.NaN).Recall(0));
        Assert.Equal([3, 3], Values([Calls(x => x).Recall(0), Calls(_ => double.NaN).Recall(0)]));
    }

    private static IEnumerable<double> Values(IEnumerable<AccurateCall> calls) => calls.Select(call => call.Spectrum[1].Imaginary);

    private StoredAccurateCalls Calls(
        Func<double, double> model, CancellationTokenSource stop = null, string job = "calls", string sha256 = "a")
    {
        var token = stop?.Token ?? default;
        return new(new(new FolderStore(folder.Root), new(job), new(new Generator(model), sha256, 2), token), token);
    }

    private sealed class Generator(Func<double, double> model) : IWaveformGenerator
    {
        public int Concurrency => 2;

        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum) => spectrum.Fill(new(1, model(parameters[0])));
    }
}
