using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using Wavemend.Fixtures;
using Wavemend.Fixtures.Ground;
using Wavemend.Inference.Auto.Reweighting;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Search;
using Wavemend.Numerics.Algebra;
using static Wavemend.Fixtures.Ground.GroundModel;

namespace Wavemend.Science.Tests.Inference;

public class BroadSamplerTests
{
    [Fact]
    public void Placing_OfAMerger_FindsItsPhaseTimeAndDistanceWhateverElseTurnsIt()
    {
        var placing = BreadthOf(GroundEvent.Make(seed: 1001)).Placing;

        Assert.Equal([Phase, Time, GroundModel.Distance], placing.Indices);
        Assert.Equal(2, placing.Phase.Rate, 1e-9);
        Assert.Equal(-Math.Tau, placing.Time.RatePerHz, 1e-9);
        Assert.Equal((-1, true), (Math.Round(placing.Size.Exponent, 9), placing.Size.IsPower));
    }

    /// <summary>The polarisation angle turns a face-on source one way and a face-off one the other way.</summary>
    [Fact]
    public void Placing_WithoutAPhase_TakesNoOtherAngleAndNoTimeForOne()
    {
        var placing = BreadthOf(GroundEvent.Make(seed: 1001, free: [GroundModel.Distance, Tilt, 6, Time])).Placing;

        Assert.Equal([0], placing.Indices);
    }

    /// <summary>The phase is integrated in closed form, and the other three on a grid.</summary>
    [Theory]
    [InlineData(1001)]
    [InlineData(1002)]
    public void Pool_OfFourParameters_HasTheEvidenceAndTheMeansOfQuadrature(int seed)
    {
        var trial = GroundEvent.Make(seed, new(), mostSnr: 20, free: [GroundModel.Distance, Tilt, Phase, Time]);
        var (space, priors) = (trial.Space, trial.Job.Templates.Parameters.Select(parameter => parameter.Prior).ToArray());
        var data = MemoryMarshal.Cast<double, Complex>(trial.Job.Data).ToArray();
        var cells = new List<(double[] Point, double LogMass)>();
        foreach (var tilt in Generate.LinearSpaced(150, 0.01, Math.PI - 0.01))
        {
            foreach (var time in Generate.LinearSpaced(81, trial.Job.Start[3] - 0.004, trial.Job.Start[3] + 0.004))
            {
                var waveform = space.Approximate.At([10, tilt, 0, time]);
                var match = MemoryMarshal.Cast<double, Complex>(waveform).ToArray()
                    .Zip(data, (h, x) => Complex.Conjugate(h) * x).Aggregate(Complex.Add);
                cells.AddRange(Generate.LinearSpaced(196, 50, 2000).Select(distance => (
                    new[] { distance, tilt },
                    Math.Log(SpecialFunctions.BesselIScaled(0, match.Magnitude * 10 / distance) * 10 * (Math.PI - 0.02) / 149 * 1e-4)
                        + match.Magnitude * 10 / distance - waveform.NormSquared * 50 / (distance * distance)
                        + priors[0].LogDensity(distance) + priors[1].LogDensity(tilt) + priors[3].LogDensity(time))));
            }
        }

        var exact = new ImportanceWeights(cells.ConvertAll(cell => cell.LogMass));

        var pool = FirstPool.Open(space, trial.Job, BreadthOf(trial)).Pool;

        Assert.Equal(exact.LogSum, pool.Weights.LogSum - Math.Log(pool.Tried), 0.05);
        foreach (var j in new[] { 0, 1 })
        {
            var values = cells.ConvertAll(cell => cell.Point).Column(j);
            var (mean, sampled) = (exact.Shares.Dot(values), pool.Weights.Shares.Dot([.. pool.Points.Select(seen => seen.Point[j])]));
            Assert.Equal(mean, sampled, 0.06 * Math.Sqrt(exact.Shares.Dot(values * values) - mean * mean));
        }
    }

    private static Breadth BreadthOf(Trial trial) =>
        Breadth.Of(trial.Space, PeakSearch.FitFromEstimate(trial.Space, trial.Job).Value, seed: 0);
}
