using Wavemend.Benchmarks.Frame;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Paper;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Designs;
using Wavemend.Numerics.Regression;

namespace Wavemend.Benchmarks.PaperStudy;

/// <summary>
/// Sec. III C: a grid against a Latin hypercube, each of 4,096 points about the truth, with the published factors and nugget.
/// </summary>
internal sealed class DesignStudy(StudySource source, Figures figures, Table table)
{
    private const int Side = 4, Dimensions = 6;
    private const double Nugget = 0.01;

    /// <summary>
    /// So wide a region does not compress, and training needs only the inner products of its differences. Adding their entries with random
    /// signs into this many sums (Charikar, Chen and Farach-Colton 2002) keeps each product without bias, to 6% of the two lengths.
    /// </summary>
    private const int SketchLength = 256;

    private static readonly double[] Factors = [.. PaperOptions.PublishedFactors];

    /// <summary>The paper's wᵢ = 1, in ξ.</summary>
    private static readonly double[] FirstLengths = Array.ConvertAll(Factors, factor => 1 / factor);

    public void Run()
    {
        var (space, truth) = (source.Space, source.Trial.Truth);
        var (accurate, approximate) = (source.Call(truth).Waveform, space.Approximate.At(truth));
        table.Row("signal-to-noise ratio", 100, accurate.Norm);
        table.Row("overlap of the two models", 0.84, accurate.Dot(approximate) / (accurate.Norm * approximate.Norm));

        var ledger = new CallLedger(source, space, int.MaxValue, 0, 0);
        var axes = DifferenceAxes.Find(space, ledger, truth, FisherFrame.Find(space.Approximate, truth).Frame, accurate.Norm);
        var region = new TrainingRegion(truth, axes, Factors, TrainingRegion.RadiusFor(new PaperOptions(), Dimensions));
        var grid = Design.Grid(Side, Dimensions, TrainingRegion.HalfWidth);
        var hypercube = LatinHypercube.Maximin(grid.Length, Dimensions, TrainingRegion.HalfWidth, new RandomStream(0, "study"));
        var truncated = Design.Truncate(hypercube, region.Radius);
        table.Row("points left by the truncation", 1611, truncated.Length);
        figures.TrainingSets(region, grid, truncated);

        double EntropyGap(double[] lengths) => Design.Entropy(space.Device, SquaredExponential.WithLengths(lengths, Nugget), hypercube)
            - Design.Entropy(space.Device, SquaredExponential.WithLengths(lengths, Nugget), grid);
        table.Row("entropy, Latin hypercube less grid", 1651, $"{EntropyGap(FirstLengths):N0}");
        table.Row("the same with the kernel in ξ", "", $"{EntropyGap(Factors / Factors):N0}");

        var (onGrid, onHypercube) = (Course(region, grid, "grid"), Course(region, hypercube, "Latin hypercube"));
        table.Row("σ²/σ_f² at the truth after training, grid", "about 1", onGrid[^1]);
        table.Row("σ²/σ_f² at the truth after training, Latin hypercube", "≪ 1", onHypercube[^1]);
        table.Row("steps of that training", "about 200", onHypercube.Length);
        figures.VarianceCourse(onGrid, onHypercube);
    }

    /// <summary>σ²/σ_f² at the centre, for each kernel that improves on those before it.</summary>
    private double[] Course(TrainingRegion region, double[][] design, string name)
    {
        source.Say($"Calling both models on the {name}");
        var (space, random) = (source.Space, new RandomStream(0, "sketch"));
        double[] signs = [.. Enumerable.Range(0, space.Whitening.Length).Select(_ => 2.0 * random.Index(2) - 1)];
        var sketches = Threads.Map(design, point => Sketch(signs, TrainingSet.Difference(space, source.Call(region.Parameters(point)))!));
        double[] mean = [.. sketches.Columns().Select(column => column.Average())];

        source.Say($"Training on the {name}");
        var (course, best) = (new List<double>(), double.NegativeInfinity);
        void Follow(SquaredExponential kernel, double logHyperlikelihood)
        {
            if (logHyperlikelihood > best)
            {
                best = logHyperlikelihood;
                using var predictor = new KernelPredictor(space.Device, new KernelModel(kernel, design, [], Variance: 1));
                course.Add(predictor.Predict([new double[Dimensions]])[0].Unexplained);
            }
        }

        new KernelFit(KernelMetric.Diagonal, LinearSolver.Cholesky, Nugget)
            .Train(space.Device, design, [.. sketches.Select(sketch => sketch - mean)], FirstLengths, Follow, CancellationToken.None);
        return [.. course];
    }

    private static double[] Sketch(double[] signs, double[] difference)
    {
        var sketch = new double[SketchLength];
        for (var k = 0; k < difference.Length; k++)
        {
            sketch[k % SketchLength] += signs[k] * difference[k];
        }

        return sketch;
    }
}
