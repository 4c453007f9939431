namespace Wavemend.Inference.Summaries;

/// <summary>The lines along which a field on a square grid has one value, by marching squares.</summary>
internal static class Contours
{
    /// <summary>Closed outlines, in grid coordinates, of where the field reaches the level. A hole has an outline of its own.</summary>
    /// <param name="field">Row by row. Its whole border must lie below the level.</param>
    public static List<(double X, double Y)[]> Trace(double[] field, int size, double level)
    {
        // A crossing is a grid edge, from its node inside to its node outside. Each square links the crossings on its sides.
        var next = new Dictionary<(int Inside, int Outside), (int Inside, int Outside)>();
        int[] corners = [0, 1, size + 1, size];
        for (var square = 0; square < size * (size - 1) - 1; square++)
        {
            int Node(int corner) => square + corners[corner % corners.Length];
            for (var side = 0; side < corners.Length; side++)
            {
                if (field[Node(side)] >= level && field[Node(side + 1)] < level)
                {
                    var end = side + 2;
                    while (field[Node(end)] < level)
                    {
                        end++;
                    }

                    next[(Node(side), Node(side + 1))] = (Node(end), Node(end - 1));
                }
            }
        }

        var outlines = new List<(double X, double Y)[]>();
        foreach (var start in next.Keys.Order().Where(next.ContainsKey))
        {
            var outline = new List<(double X, double Y)>();
            for (var edge = start; next.Remove(edge, out var following); edge = following)
            {
                var (inside, outside) = edge;
                var along = (field[inside] - level) / (field[inside] - field[outside]);
                outline.Add((double.Lerp(inside % size, outside % size, along), double.Lerp(inside / size, outside / size, along)));
            }

            outlines.Add([.. outline]);
        }

        return outlines;
    }
}
