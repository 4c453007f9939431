namespace Wavemend.Waveforms.Noise;

/// <summary>The one-sided noise density of a TDI channel with equal arms, as fractional frequency, in 1/Hz.</summary>
/// <remarks>The links' noises are put through the light paths, with x = 2πfℓ.</remarks>
/// <param name="Channel">X, Y, Z, A, E or T.</param>
internal sealed record TdiNoise(string Channel, int Generation, LinkNoise Links)
{
    public double Instrument(double f)
    {
        var (omega, x) = (Math.Tau * f, Math.Tau * f * Seconds.PerArm);
        var metrology = Links.Metrology(f) * Square(omega * Seconds.PerMetre);
        var acceleration = Links.Acceleration(f) * Square(Seconds.PerMetre / omega);
        return Delays(x) * Channel switch
        {
            "A" or "E" => 8 * ((2 + Math.Cos(x)) * metrology + 2 * (3 + 2 * Math.Cos(x) + Math.Cos(2 * x)) * acceleration),
            "T" => 32 * Square(Math.Sin(x / 2)) * (metrology + 4 * Square(Math.Sin(x / 2)) * acceleration),
            _ => 16 * (metrology + (3 + Math.Cos(2 * x)) * acceleration),
        };
    }

    /// <summary>What turns the density of waves from the whole sky in a long-wavelength strain channel into this channel's.</summary>
    /// <remarks>
    /// The divisor is the fall of the sky-averaged response, as Robson, Cornish and Liu fit it. T's response is taken as 0: where the
    /// Galaxy is loud, it is a millionth of A's in units of the channel's own noise.
    /// </remarks>
    public double Response(double f)
    {
        var x = Math.Tau * f * Seconds.PerArm;
        return Delays(x) * x * x / (1 + 0.6 * x * x) * Channel switch { "A" or "E" => 24, "T" => 0, _ => 16 };
    }

    private static double Square(double x) => x * x;

    private double Delays(double x) => Square(Math.Sin(x)) * (Generation == 1 ? 1 : 4 * Square(Math.Sin(2 * x)));
}

/// <summary>The two noises of one of LISA's links, from their levels in m/√Hz and m/s²/√Hz.</summary>
internal sealed record LinkNoise(double MetrologyLevel, double AccelerationLevel)
{
    /// <summary>P_oms, in m²/Hz.</summary>
    public double Metrology(double f) => Math.Pow(MetrologyLevel, 2) * (1 + Math.Pow(2e-3 / f, 4));

    /// <summary>P_acc, in m²/s⁴/Hz.</summary>
    public double Acceleration(double f) => Math.Pow(AccelerationLevel, 2) * (1 + Math.Pow(4e-4 / f, 2)) * (1 + Math.Pow(f / 8e-3, 4));
}
