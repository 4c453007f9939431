namespace Wavemend.Waveforms;

/// <summary>Astronomical units in seconds, with G = c = 1. Every digit counts: a waveform's phase reaches a million radians.</summary>
internal static class Seconds
{
    public const double PerSolarMass = 4.9254909491978065e-6;
    public const double PerYear = 31558149.763545595;
    public const double PerGigaparsec = 1.02927125054339e17;
    public const double PerAstronomicalUnit = 499.00478383615643;
    public const double PerDay = 86400;
    public const double PerMetre = 1 / 299792458.0;

    /// <summary>ℓ, the nominal length of LISA's arms.</summary>
    public const double PerArm = 2.5e9 * PerMetre;
}
