namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>Root finding for a condition, where the function behind it may have no value on the far side.</summary>
internal static class Bisection
{
    /// <summary>As many as a double has binary digits.</summary>
    private const int Halvings = 53;

    /// <summary>The last point from <paramref name="inside"/> to <paramref name="outside"/> at which the condition holds.</summary>
    public static double Boundary(Func<double, bool> holds, double inside, double outside)
    {
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = holds(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }
}
