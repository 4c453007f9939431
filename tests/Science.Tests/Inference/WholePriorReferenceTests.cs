using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Fixtures.WholePrior;
using Wavemend.Numerics;

namespace Wavemend.Science.Tests.Inference;

/// <summary>Checks the independent answers of the whole-prior study, and the problems that they answer.</summary>
public class WholePriorReferenceTests
{
    public static TheoryData<WholePriorKind> Kinds => [.. Enum.GetValues<WholePriorKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Reference_OtherDrawOnAFinerGrid_Agrees(WholePriorKind kind)
    {
        var job = WholePriorJob.Make(kind, seed: 1000);

        Assert.InRange(JensenShannon.Of(job.Reference(), job.Reference(seed: 1, refinement: 3)).Largest, 0, 0.002);
    }

    [Theory]
    [InlineData(WholePriorKind.MirrorPeaks, true)]
    [InlineData(WholePriorKind.LevelTail, true)]
    [InlineData(WholePriorKind.FarPeaks, false)]
    public void Reference_AgreesWithRejectionSamplingFromThePrior(WholePriorKind kind, bool hasPhase)
    {
        // Plain draws from the prior find the posterior only with three parameters and a faint signal, so the signal is made fainter.
        var loud = Enumerable.Range(1000, 200).Select(seed => WholePriorJob.Make(kind, seed).Problem)
            .First(one => one.Truth.Length == 3 && one.Accurate.HasPhase == hasPhase);
        var scale = 7 / Math.Sqrt(SmallModel.Power(loud.Accurate.Waveform(loud.Truth)));
        Complex[] Fainter(Complex[] values) => Array.ConvertAll(values, value => scale * value);
        var model = loud.Accurate with { Shape = shape => Fainter(loud.Accurate.Shape(shape)) };
        var data = model.Waveform(loud.Truth);

        var reference = new GridPosterior(model, data, loud.Truth).Draw(10_000, seed: 0);

        Assert.InRange(JensenShannon.Of(reference, FromThePrior(model, data)).Largest, 0, 0.002);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Estimate_IsALocalBestFitOfTheApproximateModel(WholePriorKind kind)
    {
        var (trial, problem, _) = WholePriorJob.Make(kind, seed: 1001);
        var start = trial.Job.Start;

        Assert.All(trial.Job.Templates.Parameters.Index(), parameter =>
        {
            var (j, prior) = (parameter.Index, parameter.Item.Prior);
            Assert.InRange(start[j], prior.Low, prior.High);
            foreach (var step in new[] { -1e-3, 1e-3 })
            {
                double[] moved = [.. start];
                moved[j] = Math.Clamp(start[j] + step * (prior.High - prior.Low), prior.Low, prior.High);
                Assert.True(Misfit(problem.Approximate, problem.Data, moved) > Misfit(problem.Approximate, problem.Data, start) - 1e-3);
            }
        });
    }

    [Theory]
    [InlineData(NamedProblem.LevelTail, 2)]
    [InlineData(NamedProblem.HalfTurn, 1)]
    [InlineData(NamedProblem.MirrorPeak, 2)]
    [InlineData(NamedProblem.LogUniformTail, 2)]
    public void NamedProblem_HasMuchOfItsPosteriorAwayFromTheEstimate(NamedProblem name, int parameter)
    {
        var job = WholePriorJob.Make(name);
        var estimate = job.Trial.Job.Start[parameter];
        bool Away(double value) => name == NamedProblem.HalfTurn ? Math.Cos(value - estimate) < 0 : value / estimate is < 0.2 or > 5;

        Assert.InRange(job.Reference().Average(sample => Away(sample[parameter]) ? 1 : 0), 0.15, 1);
    }

    private static double Misfit(SmallModel model, Complex[] data, double[] point)
    {
        var waveform = model.Waveform(point);
        return SmallModel.Power(waveform) / 2 - SmallModel.Inner(data, waveform).Real;
    }

    /// <summary>Rejection sampling with the product's own priors. Each shape is tried with many amplitudes and phases.</summary>
    private static List<double[]> FromThePrior(SmallModel model, Complex[] data)
    {
        var random = new RandomStream(0, "rejection");
        double Draw(int j) => model.Parameters[j].Prior.Quantile(random.Uniform());
        var most = SmallModel.Power(data) / 2;
        var samples = new List<double[]>();
        while (samples.Count < 8000)
        {
            double[] shape = [.. model.ShapePriors.Select(prior => prior.Quantile(random.Uniform()))];
            var waveform = model.Shape(shape);
            var inner = SmallModel.Inner(data, waveform);
            var power = SmallModel.Power(waveform);
            for (var attempt = 0; attempt < (model.HasPhase ? 100 : 8); attempt++)
            {
                var amplitude = Draw(0);
                var phase = model.HasPhase ? Draw(1) : 0;
                var overlap = (inner * Complex.FromPolarCoordinates(amplitude, -phase)).Real;
                if (random.Uniform() < Math.Exp(overlap - amplitude * amplitude * power / 2 - most))
                {
                    samples.Add(model.Point(amplitude, phase, shape));
                }
            }
        }

        return samples;
    }
}
