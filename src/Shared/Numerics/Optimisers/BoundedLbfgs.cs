using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Numerics.Optimisers;

/// <summary>A point, with an objective's value and gradient there. An infinite value marks a point that cannot be evaluated.</summary>
internal sealed record ObjectivePoint(double[] Point, double Value, double[] Gradient);

/// <summary>Limited-memory BFGS (Nocedal 1980), projected into a box.</summary>
/// <remarks>
/// Hyperlikelihoods are noisy where the kernel is nearly singular. Math.NET's bounded minimiser throws when a line search fails
/// there; this one stops at the best point so far.
/// </remarks>
internal static class BoundedLbfgs
{
    /// <summary>The usual length of the history.</summary>
    private const int Memory = 10;

    /// <summary>Armijo's rule: a step must gain this share of what the gradient promises.</summary>
    private const double SufficientShare = 1e-4;

    /// <summary>Twenty halvings shrink a step a millionfold.</summary>
    private const int MaxHalvings = 20;

    /// <param name="tolerance">It stops when two steps in a row gain less than this.</param>
    public static ObjectivePoint Minimise(Func<double[], ObjectivePoint> objective, double[] start, Box box, double tolerance, int maxSteps)
    {
        var current = objective(box.Clamp(start));
        var history = new List<(double[] Step, double[] Change)>();
        for (int step = 0, smallGains = 0; step < maxSteps && smallGains < 2 && double.IsFinite(current.Value); step++)
        {
            var free = FreeCoordinates(current, box);
            var next = Backtrack(objective, current, Direction(free * current.Gradient, history, free), box);
            if (next is null && history.Count == 0)
            {
                break;
            }

            if (next is null)
            {
                history.Clear();
                continue;
            }

            history = [.. history.TakeLast(Memory - 1), (next.Point - current.Point, next.Gradient - current.Gradient)];
            smallGains = current.Value - next.Value < tolerance ? smallGains + 1 : 0;
            current = next;
        }

        return current;
    }

    /// <summary>0 for a coordinate that the gradient presses against its bound, else 1.</summary>
    private static double[] FreeCoordinates(ObjectivePoint at, Box box) =>
        Tabulate(at.Point.Length, j => at.Point[j] == (at.Gradient[j] > 0 ? box.Low[j] : box.High[j]) ? 0.0 : 1.0);

    /// <summary>The two-loop recursion on the free coordinates. With no history, a step of unit length downhill.</summary>
    private static double[] Direction(double[] gradient, List<(double[] Step, double[] Change)> history, double[] free)
    {
        var pairs = history.Select(pair => (S: free * pair.Step, Y: free * pair.Change)).Where(pair => pair.S.Dot(pair.Y) > 0).ToArray();
        var direction = -1 * gradient;
        var alphas = new double[pairs.Length];
        for (var i = pairs.Length - 1; i >= 0; i--)
        {
            alphas[i] = pairs[i].S.Dot(direction) / pairs[i].S.Dot(pairs[i].Y);
            direction.AddScaled(-alphas[i], pairs[i].Y);
        }

        direction = (pairs.Length > 0 ? pairs[^1].S.Dot(pairs[^1].Y) / pairs[^1].Y.NormSquared : 1 / gradient.Norm) * direction;
        for (var i = 0; i < pairs.Length; i++)
        {
            direction.AddScaled(alphas[i] - pairs[i].Y.Dot(direction) / pairs[i].S.Dot(pairs[i].Y), pairs[i].S);
        }

        return direction;
    }

    private static ObjectivePoint? Backtrack(Func<double[], ObjectivePoint> objective, ObjectivePoint from, double[] direction, Box box)
    {
        for (var halvings = 0; halvings < MaxHalvings; halvings++)
        {
            var point = box.Clamp(from.Point + Math.ScaleB(1, -halvings) * direction);
            var promised = from.Gradient.Dot(point - from.Point);
            if (promised < 0 && objective(point) is var trial && trial.Value <= from.Value + SufficientShare * promised)
            {
                return trial;
            }
        }

        return null;
    }
}
