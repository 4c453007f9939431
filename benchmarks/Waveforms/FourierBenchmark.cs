using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Wavemend.Benchmarks.Frame;
using Wavemend.Numerics;
using Wavemend.Numerics.Fourier;

namespace Wavemend.Benchmarks.Waveforms;

internal sealed class FourierBenchmark : IBenchmark
{
    public string Name => "fourier";

    public Table Run(Peers peers)
    {
        var table = new Table("One complex transform, in processor time.", "length", "MathNet, ms", "Wavemend, ms", "times faster");
        foreach (var length in (int[])[1 << 17, 147_456, 315_582])
        {
            Complex[] noise = [.. new RandomStream(0, Name).Gaussians(2 * length).Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
            var values = new Complex[length];
            var seconds = Timing.Medians(() => Fourier.Forward(Refilled(), FourierOptions.NoScaling), () => Dft.Forward(Refilled()));
            table.Row(length, 1e3 * seconds[0], 1e3 * seconds[1], seconds[0] / seconds[1]);

            Complex[] Refilled()
            {
                noise.CopyTo(values, 0);
                return values;
            }
        }

        return table;
    }
}
