using System.Numerics;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>
/// The posterior of a <see cref="SmallModel"/> over its whole prior, by importance sampling from an adaptive grid over the shape. The grid
/// only proposes, and the weights are exact. Of the product it uses the random numbers and the priors' stated limits, and nothing else.
/// </summary>
internal sealed class GridPosterior
{
    private const int FirstCells = 1000;
    private const int SplitsPerDimension = 1500;
    private const int DrawsPerSample = 5;
    private const int MostRounds = 30;

    /// <summary>The best log-likelihood lies about half a nat a parameter above the truth's. This leaves ample room.</summary>
    private const double HeadroomNats = 8;

    /// <summary>The proposal of amplitude and phase is this much wider than their posterior, which keeps the weights bounded.</summary>
    private const double Widening = 1.1;

    /// <summary>Each cell is proposed for this share of the mass that it could hide, besides the mass seen in it.</summary>
    private const double Caution = 0.01;

    private readonly SmallModel model;
    private readonly Complex[] data;
    private readonly Prior[] priors;
    private readonly double ceiling;
    private readonly Cell[] cells;

    /// <param name="truth">Gives only the scale of the likelihood. The grid does not look there first.</param>
    /// <param name="refinement">Multiplies the number of cells.</param>
    public GridPosterior(SmallModel model, Complex[] data, double[] truth, int refinement = 1)
    {
        this.model = model;
        this.data = data;
        priors = model.ShapePriors;
        ceiling = model.Fit(data, model.Shape(truth[model.FirstOfShape..])).LogLikelihood + HeadroomNats;

        var queue = new PriorityQueue<Cell, double>();
        void Add(double[] centre, double[] widths)
        {
            var cell = Measure(centre, widths);
            queue.Enqueue(cell, cell.Mass - cell.MostMass);
        }

        var side = (int)Math.Round(Math.Pow(FirstCells * refinement, 1.0 / priors.Length));
        for (var index = 0; index < Math.Pow(side, priors.Length); index++)
        {
            Add([.. priors.Select((_, j) => (index / (int)Math.Pow(side, j) % side + 0.5) / side)], [.. priors.Select(_ => 1.0 / side)]);
        }

        for (var round = 0; round < MostRounds; round++)
        {
            for (var split = 0; split < SplitsPerDimension * priors.Length * refinement; split++)
            {
                var cell = queue.Dequeue();
                var half = cell.Widths[cell.LongestAxis] / 2;
                var widths = Moved(cell.Widths, cell.LongestAxis, -half);
                Add(Moved(cell.Centre, cell.LongestAxis, -half / 2), widths);
                Add(Moved(cell.Centre, cell.LongestAxis, half / 2), widths);
            }

            cells = [.. queue.UnorderedItems.Select(item => item.Element)];
            if (Caution * cells.Sum(cell => cell.MostMass) < cells.Sum(cell => cell.Mass))
            {
                return;
            }
        }

        throw new InvalidOperationException($"{queue.Count} cells do not resolve this posterior.");
    }

    /// <summary>Equally weighted samples in random order, from weighted draws that are worth at least as many.</summary>
    public double[][] Draw(int count, int seed) =>
        TryDraw(count, seed) ?? throw new InvalidOperationException("The grid does not resolve this posterior. Refine it.");

    /// <summary>Null if the grid is too coarse.</summary>
    public double[][] TryDraw(int count, int seed)
    {
        var random = new RandomStream(seed, "whole-prior reference");
        double[] shares = [.. cells.Select(cell => cell.Mass + Caution * cell.MostMass)];
        var points = new List<double[]>();
        var weights = new List<double>();
        for (var round = 0; round < MostRounds; round++)
        {
            foreach (var index in Systematic(shares, DrawsPerSample * count, random))
            {
                var (point, weight) = Propose(cells[index], random);
                points.Add(point);
                weights.Add(weight / shares[index]);
            }

            if (Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight) > 2 * count)
            {
                double[][] samples = [.. Systematic([.. weights], count, random).Select(index => points[index])];
                random.Shuffle<double[]>(samples);
                return samples;
            }
        }

        return null;
    }

    private static double[] Moved(double[] values, int axis, double step)
    {
        double[] moved = [.. values];
        moved[axis] += step;
        return moved;
    }

    private static IEnumerable<int> Systematic(double[] weights, int count, RandomStream random)
    {
        var step = weights.Sum() / count;
        var remaining = random.Uniform() * step;
        var index = 0;
        for (var i = 0; i < count; i++)
        {
            while (remaining >= weights[index] && index < weights.Length - 1)
            {
                remaining -= weights[index++];
            }

            yield return index;
            remaining += step;
        }
    }

    private double[] Values(double[] places) => [.. priors.Select((prior, j) => SmallModel.ValueAt(prior, places[j]))];

    private double LogPrior(double[] shape) => priors.Select((prior, j) => SmallModel.LogPlaceDensity(prior, shape[j])).Sum();

    /// <summary>
    /// The depth √(2·(ceiling − ln L)) changes about as fast as the waveform does, at most. So the change of the waveform from a cell's
    /// centre to its faces limits the mass that the cell can hide, even where the likelihood at all those points is negligible.
    /// </summary>
    private Cell Measure(double[] centre, double[] widths)
    {
        var values = Values(centre);
        var middle = model.Shape(values);
        var power = SmallModel.Power(middle);
        var logLikelihood = model.Fit(data, middle).LogLikelihood;
        var changes = new double[priors.Length];
        for (var face = 0; face < 2 * priors.Length; face++)
        {
            var axis = face / 2;
            var there = model.Shape(Values(Moved(centre, axis, (face % 2 - 0.5) * widths[axis])));
            var match = model.Aligned(SmallModel.Inner(there, middle)) / Math.Sqrt(power * SmallModel.Power(there));
            changes[axis] = Math.Max(changes[axis], Math.Sqrt(2 * ceiling) * Math.Acos(Math.Clamp(match, -1, 1)));
        }

        var top = Math.Max(ceiling, logLikelihood + 2);
        var leastDepth = Math.Max(0, Math.Sqrt(2 * (top - logLikelihood)) - changes.Sum());
        var priorMass = widths.Aggregate(Math.Exp(LogPrior(values)), (product, width) => product * width);
        return new Cell(
            centre,
            widths,
            Array.IndexOf(changes, changes.Max()),
            priorMass * Math.Exp(logLikelihood - ceiling),
            priorMass * Math.Exp(top - ceiling - leastDepth * leastDepth / 2));
    }

    /// <summary>A point of a cell, and prior times likelihood over the density with which the cell proposes it.</summary>
    private (double[] Point, double Weight) Propose(Cell cell, RandomStream random)
    {
        var values = Values([.. cell.Centre.Select((centre, j) => centre + (random.Uniform() - 0.5) * cell.Widths[j])]);
        var shape = model.Shape(values);
        var inner = SmallModel.Inner(data, shape);
        var power = SmallModel.Power(shape);
        var logWeight = LogPrior(values) - ceiling;
        double Deviate(double sigma)
        {
            var normal = random.Gaussian();
            logWeight += Math.Log(sigma) + normal * normal / 2;
            return Widening * sigma * normal;
        }

        var amplitude = model.Aligned(inner) / power + Deviate(1 / Math.Sqrt(power));
        var turn = model.HasPhase ? Deviate(Math.Sqrt(power) / inner.Magnitude) : 0;
        var prior = model.Parameters[0].Prior;
        if (amplitude <= prior.Low || amplitude >= prior.High || Math.Abs(turn) > Math.PI)
        {
            return (null, 0);
        }

        logWeight += SmallModel.LogPlaceDensity(prior, amplitude) - (prior is LogUniformPrior ? Math.Log(amplitude) : 0);
        logWeight += amplitude * (model.Aligned(inner) * Math.Cos(turn) - amplitude * power / 2);
        var weight = cell.Widths.Aggregate(Math.Exp(logWeight), (product, width) => product * width);
        return (model.Point(amplitude, inner.Phase + turn, values), weight);
    }

    /// <summary>A box, in fractions of each prior's range.</summary>
    /// <param name="LongestAxis">The one along which the waveform changes most.</param>
    /// <param name="Mass">Judged from the centre.</param>
    /// <param name="MostMass">What it could hold.</param>
    private sealed record Cell(double[] Centre, double[] Widths, int LongestAxis, double Mass, double MostMass);
}
