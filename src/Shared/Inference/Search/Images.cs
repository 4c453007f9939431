using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Search;

/// <summary>θ ↦ signs·θ + offsets: a map that may leave a waveform nearly unchanged.</summary>
internal sealed record ImageMap(double[] Signs, double[] Offsets)
{
    public double[] Map(double[] point) => Signs * point + Offsets;

    /// <summary>The image, moved by whole turns into the prior. Null if it lies outside.</summary>
    public double[]? IntoPrior(double[] point, ParameterSpace parameters)
    {
        var image = Map(point);
        for (var j = 0; j < image.Length; j++)
        {
            var low = parameters.Prior.Low[j];
            if (Images.Turn(parameters, j) is { } turn && double.IsFinite(low))
            {
                image[j] -= turn * Math.Floor((image[j] - low) / turn);
            }
        }

        return parameters.Prior.Contains(image) ? image : null;
    }

    public Frame Map(Frame frame) => new(SmallMatrices.Diagonal(Signs) * frame.Axes);
}

/// <summary>The maps that turn and mirror angles, and change signs. The symmetries of detectors and of sources are among them.</summary>
internal static class Images
{
    /// <summary>All that three angles and three signs give. With more, the maps that change the fewest parameters are kept.</summary>
    private const int MaxMaps = 4096;

    /// <summary>Trying the maps may take this many numbers of waveform: all maps at half a million numbers each, or the fewest.</summary>
    private const double NumbersBudget = 2e9;

    /// <summary>Every mix of half turns and mirrors of nine parameters.</summary>
    private const int FewestMaps = 512;

    /// <summary>People round π.</summary>
    private const double AngleRounding = 1e-3;

    /// <summary>The maps whose image of a point lies inside the prior, those that change fewer parameters first.</summary>
    public static List<ImageMap> Of(double[] point, ParameterSpace parameters) => Of(point, parameters, j => Moves(parameters, j));

    /// <summary>
    /// Those maps, if waveforms of this length leave time for all. Otherwise the commonest symmetries come first: the maps that only
    /// turn periodic parameters by half and mirror the others, however many they change.
    /// </summary>
    public static List<ImageMap> Affordable(double[] point, ParameterSpace parameters, int waveformLength)
    {
        var (all, most) = (Of(point, parameters), (int)Math.Clamp(NumbersBudget / waveformLength, FewestMaps, MaxMaps));
        return all.Count <= most ? all : [.. Of(point, parameters, j => Moves(parameters, j).Take(1)).Concat(all)
            .DistinctBy(map => string.Join(' ', map.Signs.Concat(map.Offsets)))
            .Take(most)];
    }

    /// <summary>A parameter's period. One whose prior spans 2π is taken for an angle, even if nobody has said so.</summary>
    public static double? Turn(ParameterSpace parameters, int j)
    {
        var prior = parameters.Parameters[j].Prior;
        return parameters.Period(j) ?? (IsNear(prior.High - prior.Low, Math.Tau) ? Math.Tau : null);
    }

    private static List<ImageMap> Of(double[] point, ParameterSpace parameters, Func<int, IEnumerable<(double, double)>> movesOf)
    {
        var identity = new ImageMap(Tabulate(point.Length, _ => 1.0), new double[point.Length]);
        ImageMap With(ImageMap map, int j, (double Sign, double Offset) move) =>
            new(map.Signs.With(j, move.Sign), map.Offsets.With(j, move.Offset));

        var moves = Tabulate(point.Length, j =>
            movesOf(j).Where(move => With(identity, j, move).IntoPrior(point, parameters) is not null).ToArray());
        List<ImageMap> maps = [];
        List<(ImageMap Map, int NextFree)> level = [(identity, 0)];
        while (level.Count > 0 && maps.Count < MaxMaps)
        {
            var wider =
                from known in level
                from j in Enumerable.Range(known.NextFree, point.Length - known.NextFree)
                from move in moves[j]
                select (With(known.Map, j, move), j + 1);
            level = [.. wider.Take(MaxMaps - maps.Count)];
            maps.AddRange(level.Select(known => known.Map));
        }

        return maps;
    }

    private static IEnumerable<(double Sign, double Offset)> Moves(ParameterSpace parameters, int j)
    {
        if (Turn(parameters, j) is { } turn)
        {
            // Half turns come first, since they are the commonest symmetry.
            return [(1, turn / 2), (-1, 0), (-1, turn / 2), (1, turn / 4), (1, -turn / 4), (-1, turn / 4), (-1, -turn / 4)];
        }

        var (valid, prior) = (parameters.Parameters[j].Valid, parameters.Parameters[j].Prior);
        var isPolarAngle = IsNear(valid.High - valid.Low, Math.PI) && valid.Low >= 0 || IsNear(prior.High, Math.PI) && prior.Low >= 0;
        return [(-1, isPolarAngle ? Math.PI : 0)];
    }

    private static bool IsNear(double value, double angle) => Math.Abs(value / angle - 1) < AngleRounding;
}
