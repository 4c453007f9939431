using System.Numerics;
using Wavemend.Fixtures.Emri;
using Wavemend.Numerics;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Models;

namespace Wavemend.Science.Tests.Waveforms.Emri;

public class EmriModelTests
{
    private static readonly EmriModel Model = new();
    private static readonly EmriCase Paper = EmriCase.Reference("paper-dt50");
    private static readonly EmriCase Brief = Paper.Lasting(10_000);

    [Theory]
    [InlineData("I")]
    [InlineData("II")]
    [InlineData("II", "I")]
    public void Generate_SomeChannels_GivesThemInTheOrderAsked(params string[] channels)
    {
        var (both, bins) = (Brief.Generate(), Brief.Grid.Bins);
        var spectrum = new Complex[channels.Length * bins];

        Model.Prepare(Brief.Setup with { Channels = channels }).Generate(Brief.Parameters, spectrum);

        Assert.Equal(channels.SelectMany(name => name == "I" ? both[..bins] : both[bins..]), spectrum);
    }

    [Fact]
    public void Generate_ASpectrum_TakesItsStepFromTheOptionOrElseFiveSeconds()
    {
        var fine = Brief with { StepSeconds = 5, Samples = 10 * Brief.Samples };
        var spectrum = Brief.Setup with { Sampling = null };

        Assert.Equal(Brief.Generate(), Brief.Generate(Model.Prepare(spectrum with { Options = EmriCase.Options(("sample_step_s", 50)) })));
        Assert.Equal(fine.Generate(), Brief.Generate(Model.Prepare(spectrum)));
        Assert.InRange(Brief.Error(fine.Generate(), Brief.Generate()), 1e-8, 1e-3);
    }

    [Fact]
    public void Generate_Harmonics_StayAsAtTheReferenceUnlessTheOptionSaysOtherwise()
    {
        var eccentric = Brief.With("e0", 0.3).With("p0", 9);
        var six = Model.Prepare(Brief.Setup with { Options = EmriCase.Options(("harmonics", 6)) });

        Assert.InRange(Brief.Error(new PlainEmri(eccentric, 4).Spectrum(), eccentric.Generate(Model.Prepare(Brief.Setup))), 0, 1e-9);
        Assert.InRange(Brief.Error(new PlainEmri(eccentric, 6).Spectrum(), eccentric.Generate(six)), 0, 1e-9);
        Assert.InRange(Brief.Error(eccentric.Generate(six), eccentric.Generate()), 1e-6, 1);
    }

    [Fact]
    public void Generate_PrecessingFarFasterThanTheReference_IsNotAliased()
    {
        var fast = new EmriCase(Paper.Parameters, 10, 30_000, 3000, 4500).With("M", 4e5).With("mu", 1).With("p0", 5.5);
        var slow = fast.With("a", 0.01).With("p0", 12);

        Assert.True(fast.Settings().Sampling.Length > 1.4 * slow.Settings().Sampling.Length);
        Assert.InRange(fast.Error(new PlainEmri(fast).Spectrum(), fast.Generate(Model.Prepare(slow.Setup))), 0, 1e-9);
    }

    [Fact]
    public void Channels_WithAnOrbitTime_ContinueThoseThatStartedEarlier()
    {
        const double Later = 8e6;
        var (orbit, phases, _) = PlainEmri.StateAt(Trajectory.Of(new(Paper.Parameters), 0, Paper.Grid.DurationSeconds), Later);
        var continued = (Brief with { OrbitSeconds = Later }).With("p0", orbit.P).With("e0", orbit.E).With("Y0", orbit.Y)
            .With("Phi_phi0", phases.Azimuthal).With("Phi_theta0", phases.Polar).With("Phi_r0", phases.Radial);

        var (expected, actual) = (new PlainEmri(Paper).Channels(Later + 1e5), new PlainEmri(continued).Channels(1e5));

        Assert.Equal(1, actual.First / expected.First, 1e-5);
        Assert.Equal(1, actual.Second / expected.Second, 1e-5);
        Assert.InRange(Brief.Error(new PlainEmri(continued).Spectrum(), continued.Generate()), 0, 1e-9);
    }

    [Fact]
    public void Generate_AnAngleLaterByItsPeriod_IsTheSame() => Assert.All(Model.Parameters.Where(known => known.Period > 0), angle =>
    {
        var turned = Brief.With(angle.Name, Brief.Parameters[EmriCase.IndexOf(angle.Name)] - 3 * angle.Period.Value);

        Assert.InRange(Brief.Error(Brief.Generate(), turned.Generate()), 0, 1e-20);
    });

    [Fact]
    public void Generate_OnManyThreadsBetweenOtherSources_RepeatsBitForBit()
    {
        var generator = Model.Prepare(Brief.Setup);
        EmriCase[] sources = [Brief, Brief.With("p0", 4.2), Brief.With("M", 3e5), Brief.With("Y0", 1)];
        var expected = sources.Select(source => source.Generate(generator)).ToArray();

        Threads.For(60, i => Assert.True(expected[i % 4].AsSpan().SequenceEqual(sources[i % 4].Generate(generator))));
    }

    [Fact]
    public void Generate_Again_AllocatesNoSeries()
    {
        var generator = Model.Prepare(Paper.Setup);
        var spectrum = Paper.Generate(generator);

        // The pool may let go of its arrays at any collection, so one call among several has to do without new ones.
        var least = Enumerable.Range(0, 5).Min(_ =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            generator.Generate(Paper.Parameters, spectrum);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });

        Assert.InRange(least, 0, 100_000);
    }

    /// <param name="rate">The norm of ∂h/∂ln θ over that of h.</param>
    [Theory]
    [InlineData("M", 5.7e5)]
    [InlineData("mu", 1.4e5)]
    [InlineData("a", 1.1e5)]
    [InlineData("p0", 1.1e6)]
    [InlineData("e0", 4.3e3)]
    [InlineData("Y0", 7.6e4)]
    public void CentralDifferences_AtTwoSteps_Agree(string parameter, double rate)
    {
        var (generator, value) = (Model.Prepare(Paper.Setup), Paper.Parameters[EmriCase.IndexOf(parameter)]);
        Complex[] Derivative(double change)
        {
            var (high, low) = (value * (1 + change / rate), value * (1 - change / rate));
            var (above, below) = (Paper.With(parameter, high).Generate(generator), Paper.With(parameter, low).Generate(generator));
            return [.. above.Zip(below, (a, b) => (a - b) * value / (high - low))];
        }

        var (coarse, fine) = (Derivative(1e-3), Derivative(3e-4));

        TestContext.Current.TestOutputHelper.WriteLine($"difference {Math.Sqrt(2 * Paper.Error(coarse, fine)):G2}");
        Assert.InRange(Math.Sqrt(2 * Paper.Error(coarse, fine)), 0, 1e-5);
        Assert.Equal(1, Math.Sqrt(Paper.Power(coarse) / Paper.Power(Paper.Generate(generator))) / rate, 0.05);
    }

    [Fact]
    public void Generate_AnywhereInTheValidRanges_IsFiniteOrRefused()
    {
        var (random, observed) = (new RandomStream(1, "box"), Paper.Lasting(1000));
        var generator = Model.Prepare((observed with { Blend4Pn = 0.3 }).Setup);
        double Draw(ModelParameter known) => (known.Period, random.Index(10)) switch
        {
            (not null, _) => Math.Pow(10, 20 * random.Uniform()) * random.Gaussian(),
            (_, 0) => known.Low,
            (_, 1) => known.High,
            (_, 2) => Math.Clamp(1e-7 * random.Gaussian() * random.Index(2), known.Low, known.High),
            _ when known.Low > 0 => known.Low * Math.Pow(known.High / known.Low, random.Uniform()),
            _ => known.Low + (known.High - known.Low) * random.Uniform(),
        };

        var made = 0;
        for (var i = 0; i < 400; i++)
        {
            var source = observed with { Parameters = [.. Model.Parameters.Select(Draw)] };
            var fault = Record.Exception(() => Assert.True(source.Generate(generator).All(Complex.IsFinite), "not finite"));
            Assert.True(fault is null or WaveformException, $"{source}: {fault}");
            made += fault is null ? 1 : 0;
        }

        Assert.True(made > 150, $"Only {made} sources had a waveform.");
    }
}
