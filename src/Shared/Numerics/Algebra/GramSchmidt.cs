namespace Wavemend.Numerics.Algebra;

/// <summary>Orthogonalises a few short rows, in an order that the caller chooses as it goes.</summary>
internal static class GramSchmidt
{
    /// <summary>Each row's index and the part of it that the rows before it do not span. The rows are overwritten.</summary>
    /// <param name="priority">Of a row, from its index and what is left of it. The highest goes next.</param>
    public static List<(int Index, double[] Remainder)> Pivoted(IEnumerable<double[]> rows, Func<int, double[], double> priority)
    {
        var left = rows.Index().ToList();
        var (taken, directions) = (new List<(int, double[])>(), new List<double[]>());
        while (left.Count > 0)
        {
            var (index, row) = left.MaxBy(next => priority(next.Index, next.Item));
            left.RemoveAll(next => next.Index == index);
            directions.ForEach(earlier => row.AddScaled(-row.Dot(earlier), earlier)); // again, against cancellation
            var direction = 1 / row.Norm * row;
            left.ForEach(later => later.Item.AddScaled(-later.Item.Dot(direction), direction));
            directions.Add(direction);
            taken.Add((index, row));
        }

        return taken;
    }
}
