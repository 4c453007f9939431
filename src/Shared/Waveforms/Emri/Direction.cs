namespace Wavemend.Waveforms.Emri;

/// <summary>A vector in ecliptic coordinates.</summary>
internal readonly record struct Direction(double X, double Y, double Z)
{
    /// <summary>Polar angles are kept this far from the poles, where an azimuth means nothing.</summary>
    private const double PoleMargin = 1e-6;

    public static Direction FromAngles(double polar, double azimuth)
    {
        var (sin, cos) = Math.SinCos(Math.Clamp(polar, PoleMargin, Math.PI - PoleMargin));
        return new(sin * Math.Cos(azimuth), sin * Math.Sin(azimuth), cos);
    }

    public double Length => Math.Sqrt(Dot(this));

    public static Direction operator +(Direction a, Direction b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Direction operator -(Direction a, Direction b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Direction operator *(double factor, Direction a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public double Dot(Direction other) => X * other.X + Y * other.Y + Z * other.Z;

    public Direction Cross(Direction other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Direction Unit() => new(X / Length, Y / Length, Z / Length);
}
