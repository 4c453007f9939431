using Wavemend.Inference.Geometry;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Optimisers;

namespace Wavemend.Science.Tests.Inference;

public class GeometryTests
{
    /// <summary>The sum x + y is known to 10⁻⁶ and y alone to 1, so both are known to 1.</summary>
    private static readonly WaveformSpace Needle =
        Toy.Space(p => [1e6 * (p[0] + p[1]), p[1]], Toy.Flat("x", -1e5, 1e5), Toy.Flat("y", -1e4, 1e4));

    private static readonly WaveformSpace Banana =
        Toy.Space(p => [p[0], 50 * (p[1] - p[0] * p[0])], Toy.Flat("x", -20, 20), Toy.Flat("y", -500, 500));

    [Fact]
    public void FisherFrame_FisherMatrixOfConditionTenToTheTwelve_GivesTheMarginalWidthsLoosestFirst()
    {
        var (frame, tangents) = FisherFrame.Find(Needle.Approximate, [3, -3]);

        Assert.InRange(frame.Sigmas.DistanceTo([1, 1]), 0, 1e-4);
        Assert.Equal(0, frame.Axes[1, 1], 1e-9);
        Assert.InRange((Needle.Approximate.Fisher(tangents) - SmallMatrices.Identity(2)).FrobeniusNorm(), 0, 1e-4);
    }

    [Fact]
    public void FisherFrame_ParameterThatTheWaveformIgnoresAtACornerOfItsRange_TakesThePriorsWidth()
    {
        var space = Toy.Space(p => [10 * p[0], 0], Toy.Flat("x", 0, 100), Toy.Flat("idle", 0, 1));

        var sigmas = FisherFrame.Find(space.Approximate, [0, 0]).Frame.Sigmas;

        Assert.Equal(0.1, sigmas[0], 1e-4);
        Assert.Equal(1 / Math.Sqrt(12), sigmas[1], 0.02);
    }

    [Fact]
    public void Into_PointOutsideABox_StaysOnTheNeedleWhereClampingWouldNot()
    {
        var inside = FisherFrame.Find(Needle.Approximate, [0, 0]).Frame.Into(new Box([-9, -9], [1, 9]), [2, -2]);

        Assert.InRange(inside.DistanceTo([1, -1]), 0, 1e-8);
    }

    [Fact]
    public void Bends_Parabola_IsItsSagAtTwoSigma()
    {
        var frame = FisherFrame.Find(Banana.Approximate, [0, 0]).Frame;

        Assert.InRange(Banana.Approximate.Bends([0, 0], frame, 0.01, 2).DistanceTo([50 * Math.Pow(2 * frame.Sigmas[0], 2), 0]), 0, 1e-3);
    }

    [Theory]
    [InlineData(20, 3)]
    [InlineData(2, 2)]
    public void Peak_AlongACurvedValley_ReachesTheBestPointInThePrior(double highestX, double expectedX)
    {
        var space = Toy.Space(
            Banana.Approximate.At, Toy.Flat("x", -20, 20) with { Prior = new UniformPrior(-20, highestX) }, Toy.Flat("y", -500, 500));

        var centre = Toy.PosteriorOf(space, [3, 0]).Peak.Centre;

        // The default tolerance is 0.14σ.
        Assert.InRange(space.Approximate.At(centre).DistanceTo([expectedX, 0]), 0, 0.15);
    }

    [Fact]
    public void GaussNewton_TargetThousandsOfMarginalWidthsAway_GetsMostOfTheWayInOneStep()
    {
        var frame = FisherFrame.Find(Needle.Approximate, [0, 0]).Frame;

        var best = new GaussNewton(Needle.Approximate, [0, 5000], frame, Needle.Parameters.Valid) { MaxSteps = 1 }.From([0, 0]);

        Assert.InRange(best.Point[1], 2500, 5000);
    }

    [Fact]
    public void GaussNewton_TargetAboveTheApexOfRandomBowlsAndSaddles_EndsAtTheApex()
    {
        var random = new RandomStream(1, "bowls");
        for (var i = 0; i < 200; i++)
        {
            var bend = Math.Pow(10, -1.5 - 3 * random.Uniform()) * random.Gaussians(3);
            var space = Toy.Space(
                p => [p[0], p[1], bend.Dot([p[0] * p[0], p[0] * p[1], p[1] * p[1]]), 0], Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));
            var start = Math.Pow(10, -2 * random.Uniform()) * random.Gaussians(2);

            var fit = new GaussNewton(space.Approximate, [0, 0, 2, 0], new(SmallMatrices.Identity(2)), space.Parameters.Valid);

            Assert.InRange((fit with { Tolerance = 1e-6 }).From(start).Point.Norm, 0, 3e-3);
        }
    }

    [Fact]
    public void GaussNewton_ShortStepOnAPlane_MakesTheTangentsOnce()
    {
        var calls = 0;
        var space = Toy.Space(p => [p[0], p[1], 0 * Interlocked.Increment(ref calls), 0], Toy.Flat("x", -50, 50), Toy.Flat("y", -50, 50));
        var fit = new GaussNewton(space.Approximate, [0, 0, 2, 0], new(SmallMatrices.Identity(2)), space.Parameters.Valid);
        calls = 0;

        var best = (fit with { Tolerance = 1e-6 }).From([0.015, 0.02]);

        // The start, four calls for the tangents, the step and one correction of it.
        Assert.Equal(7, calls);
        Assert.InRange(best.Point.Norm, 0, 1e-3);
    }

    [Fact]
    public void InTime_OfAnyLength_KeepsDotProductsAndPutsAPulseAtItsTime()
    {
        var (pulse, noise) = (Toy.Chirp([0.25, 0, 0]), new RandomStream(1, "noise").Gaussians(512));

        Assert.Equal(100, Stretches.InTime(pulse, 256, 256)[2 * 64], 1e-9);
        Assert.Equal(pulse.Dot(noise), Stretches.InTime(pulse, 128, 150).Dot(Stretches.InTime(noise, 128, 150)), 1e-9);
    }

    [Fact]
    public void OfEqualPower_CoversTheVectorAndNeverSplitsASample()
    {
        Assert.Equal([0..2, 2..8], Stretches.OfEqualPower([1, 1, 1, 0, 0, 0, 0, 1], 2));
        Assert.Equal([0..4, 4..6], Stretches.OfEqualPower([0, 0, 9, 0, 0, 0], 8));
    }

    [Fact]
    public void ByLag_TenCyclesOutOfPhaseEverywhere_ComesIntoPhase()
    {
        var (space, target) = (Toy.ChirpSpace(), Toy.Chirp([0.14, 0.5, 2]));
        var frame = FisherFrame.Find(space.Approximate, [0.1, 0.5, 0]).Frame;

        var aligned = new Alignment(space, target, [0.1, 0.5, 0], [1, 1, 10]).ByLag(frame);

        Assert.InRange(Toy.Chirp(aligned).DistanceTo(target), 0, 5);
    }

    [Fact]
    public void ByWindow_InPhaseAtFirstAndThreeCyclesOutAtTheEnd_ComesIntoPhase()
    {
        var (space, target) = (Toy.ChirpSpace(), Toy.Chirp([0.1, 0.523, 0]));
        var frame = FisherFrame.Find(space.Approximate, [0.1, 0.5, 0]).Frame;

        var aligned = new Alignment(space, target, [0.1, 0.5, 0], [1, 1, 10]).ByWindow(frame);

        Assert.InRange(Toy.Chirp(aligned).SquaredDistanceTo(target), 0, Alignment.InPhaseShare * target.NormSquared);
    }

    [Fact]
    public void TwinFinder_AccurateModelThatIsAShiftedCopy_FindsTheShiftOnTheGuessedBranch()
    {
        double[] point = [0.1, 0.5, 1], shift = [0.02, -0.01, 4];
        var space = Toy.ChirpSpace();

        var twin = new TwinFinder(space, new Leash([0, 0, 0], [1, 1, double.PositiveInfinity]))
            .Find(
                new WhitenedCall(0, point, Toy.Chirp(point + shift)), point.With(2, 5.5), FisherFrame.Find(space.Approximate, point).Frame);

        Assert.InRange(twin.Shift.DistanceTo(shift), 0, 1e-4);
        Assert.InRange(twin.Call.Waveform.DistanceTo(twin.Imitation), 0, 1e-2);
    }

    [Fact]
    public void Leash_IsLooseForAGaussianTightForABananaAndTighterAtAnEdge()
    {
        static double[] LeashInSigmas(WaveformSpace space, double[] point)
        {
            var frame = FisherFrame.Find(space.Approximate, point).Frame;
            return Leash.For(space, point, frame).Lengths / frame.Sigmas;
        }

        Assert.InRange(LeashInSigmas(Needle, [0, 0]).DistanceTo([0.3, 0.3]), 0, 1e-12);
        Assert.InRange(LeashInSigmas(Banana, [0, 0]).DistanceTo([0.1, 0.1]), 0, 1e-12);
        Assert.InRange(LeashInSigmas(Needle, [-9999, 9999]).DistanceTo([0.3, 0.009]), 0, 1e-12);
    }
}
