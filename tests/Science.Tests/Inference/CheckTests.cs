using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Science.Tests.Inference;

public class CheckTests
{
    private static readonly double[] Truth = [0.1, 0.5, 1];

    [Fact]
    public void Misfit_RightPeakInGaussianNoise_IsAboutUnitNormal()
    {
        var space = Toy.ChirpSpace();

        var moments = Moments.Of(Tabulate(200, seed =>
        {
            var posterior = Toy.PosteriorOf(space, Toy.Chirp(Truth) + new RandomStream(seed, "noise").Gaussians(512), start: Truth);
            return PeakCheck.Of(posterior.Model, posterior.Data, posterior.Peak, modelIsGood: true).Check.Value;
        }));

        // The fit takes 3 of the 48 degrees of freedom, which lowers the mean by 0.3.
        Assert.Equal(-0.3, moments.Mean, 0.25);
        Assert.Equal(1, moments.Sigma, 0.2);
    }

    [Fact]
    public void OfPeak_SideLobe_FailsAndNamesAWrongPeak()
    {
        var space = Toy.ChirpSpace();
        var posterior = Toy.PosteriorOf(space, Toy.Chirp(Truth), start: [0.1, 0.53, 1]);

        var finding = PeakCheck.Of(posterior.Model, posterior.Data, posterior.Peak, modelIsGood: true);

        Assert.False(finding.Check.Passed);
        Assert.StartsWith("The candidate is on a wrong peak", finding.Complaint);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(1.4, false)]
    public void OfNoise_FailsOnlyWhenThereIsMoreThanTheDensitySays(double scale, bool passes)
    {
        var data = Toy.Chirp(Truth) + scale * new RandomStream(1, "noise").Gaussians(512);
        var posterior = Toy.PosteriorOf(Toy.ChirpSpace(), data, start: Truth);

        Assert.Equal(passes, NoiseLevelCheck.Of(posterior.Model.Space, data, posterior.Peak.Waveform).All(found => found.Check.Passed));
    }

    [Fact]
    public void HeldOutError_KnownMisses_GivesTheirRmsAndTheScatterOfTheLikelihood()
    {
        var model = new CorrectedModel(Toy.Space(p => [p[0], 0], Toy.Flat("x", -9, 9)), new NoCorrection());

        var error = HeldOutError.Measure(model, data: [0, 1], [([1], [1, 0.2]), ([2], [2, -0.2])], needed: 2);

        Assert.Equal(0.2, error.Waveform, 1e-12);
        Assert.Equal(0.2 * Math.Sqrt(2), error.Likelihood, 1e-12);
        Assert.Equal(0.02, error.VarianceCap, 1e-12);
        Assert.Equal([true, false], error.Findings.Select(finding => finding.Check.Passed));
    }

    [Fact]
    public void HeldOutError_BatchCutShortByFailures_FailsHoweverSmall()
    {
        var model = new CorrectedModel(Toy.Space(p => [p[0], 0], Toy.Flat("x", -9, 9)), new NoCorrection());

        var error = HeldOutError.Measure(model, data: [0, 1], [([1], [1, 0]), ([2], [2, 0])], needed: 5);

        Assert.StartsWith("Only 2 of the last", Assert.Single(error.Findings, finding => !finding.Check.Passed).Complaint);
    }

    [Fact]
    public void Judgement_NothingHeldOut_IsNeverTrusted() =>
        Assert.Equal(Verdict.Untrusted, new Judgement(HeldOutError.None.Findings, 1, 0).ToOutcome(1).Verdict);

    [Fact]
    public void Drift_IsTheLargerOfTheShiftAndTheChangeOfLogWidth()
    {
        Assert.Equal(0.5, Drift.Between([[-1, 0], [1, 2]], [[-0.5, 0], [1.5, 2]]), 1e-12);
        Assert.Equal(Math.Log(3), Drift.Between([[-1, 0], [1, 2]], [[-0.5, -2], [1.5, 4]]), 1e-12);
    }

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(-0.1, true)]
    public void EdgeCheck_TwinsPushedTowardTheEndOfTheRange_FailsAndNamesTheParameter(double shift, bool passes)
    {
        var model = new CorrectedModel(Toy.Space(p => [p[0], 0], Toy.Flat("spin", -9, 1)), new ConstantShift(shift));

        var finding = EdgeCheck.OfTwins(model, Tabulate(100, i => new[] { 0.9 - i / 100.0 }));

        Assert.Equal(passes, finding.Check.Passed);
        Assert.Contains("Narrow the prior of spin", finding.Complaint);
    }

    [Fact]
    public void EdgeCheck_LongShiftThatEndsFarFromTheEdge_Passes()
    {
        var model = new CorrectedModel(Toy.Space(p => [p[0], 0], Toy.Flat("spin", -3, 3)), new ConstantShift(1));

        Assert.Equal(0, EdgeCheck.OfTwins(model, Tabulate(100, i => new[] { 1.5 + i / 1e4 })).Check.Value);
    }

    private sealed class ConstantShift(double shift) : ICorrection
    {
        public IReadOnlyList<double[]> Basis => [];

        public IReadOnlyList<double[]> Probes => [];

        public double[] Twin(double[] point) => [point[0] + shift];

        public (double[] Weights, double Variance) Remainder(double[] point, double[] probed) => ([], 0);
    }
}
