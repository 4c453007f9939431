namespace Wavemend.Inference.Jobs;

/// <summary>
/// The whitened data, the best fit and the residual over time and frequency, all channels together. Each is one byte a tile, row after
/// row from the lowest frequency: 128 + 16·log₂ of its power over that of noise, or 0 in a gap.
/// </summary>
/// <param name="TimeS">Where the first column begins and the last ends, on the data's own clock.</param>
/// <param name="BandHz">The same for the rows.</param>
internal sealed record FitMap(int Rows, int Columns, double[] TimeS, double[] BandHz, byte[] Data, byte[] Fit, byte[] Residual)
{
    public static byte Encode(double power) => (byte)Math.Clamp(Math.Round(128 + 16 * Math.Log2(Math.Max(power, 1e-9))), 1, 255);

    public static double Decode(byte level) => Math.Pow(2, (level - 128) / 16.0);
}
