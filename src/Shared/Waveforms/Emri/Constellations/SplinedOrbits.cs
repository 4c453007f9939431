namespace Wavemend.Waveforms.Emri.Constellations;

/// <summary>Not-a-knot cubic splines through an <see cref="OrbitTable"/>. Past either end, the last cubic goes on.</summary>
/// <remarks>MathNet's splines have no such end condition, and its natural one would take away the orbit's curvature at the ends.</remarks>
internal sealed class SplinedOrbits : IConstellation
{
    private readonly double[] times;
    private readonly Direction[][] positions, velocities;

    public SplinedOrbits(OrbitTable table)
    {
        times = table.TimeSeconds;
        positions = [.. table.Metres.Select(track => Array.ConvertAll(track, position => Seconds.PerMetre * position))];
        velocities = Array.ConvertAll(positions, Slopes);
    }

    public Direction Position(int spacecraft, double seconds)
    {
        var found = Array.BinarySearch(times, seconds);
        var row = Math.Clamp(found >= 0 ? found : ~found - 1, 0, times.Length - 2);
        var (x, v) = (positions[spacecraft], velocities[spacecraft]);
        var (step, u) = (Step(row), (seconds - times[row]) / Step(row));
        return x[row] + u * u * (3 - 2 * u) * (x[row + 1] - x[row]) + step * u * (1 - u) * ((1 - u) * v[row] - u * v[row + 1]);
    }

    private double Step(int row) => times[row + 1] - times[row];

    /// <summary>Solves the tridiagonal equations that join the second derivatives, and at the outer two knots the third as well.</summary>
    private Direction[] Slopes(Direction[] x)
    {
        Direction Chord(int row) => 1 / Step(row) * (x[row + 1] - x[row]);
        Direction AtEnd(int outer, int inner) => 1 / (Step(outer) + Step(inner))
            * (Step(inner) * (3 * Step(outer) + 2 * Step(inner)) * Chord(outer) + Step(outer) * Step(outer) * Chord(inner));

        // Elimination leaves each slope as slopes[row] − upper[row] · the next slope.
        var last = x.Length - 1;
        var upper = new double[last];
        var slopes = new Direction[x.Length];
        upper[0] = (Step(0) + Step(1)) / Step(1);
        slopes[0] = 1 / Step(1) * AtEnd(0, 1);
        for (var row = 1; row < last; row++)
        {
            var (before, after) = (Step(row - 1), Step(row));
            var pivot = 2 * (before + after) - after * upper[row - 1];
            upper[row] = before / pivot;
            slopes[row] = 1 / pivot * (3 * (after * Chord(row - 1) + before * Chord(row)) - after * slopes[row - 1]);
        }

        var lower = Step(last - 1) + Step(last - 2);
        slopes[last] = 1 / (Step(last - 2) - lower * upper[last - 1]) * (AtEnd(last - 1, last - 2) - lower * slopes[last - 1]);
        for (var row = last - 1; row >= 0; row--)
        {
            slopes[row] -= upper[row] * slopes[row + 1];
        }

        return slopes;
    }
}
