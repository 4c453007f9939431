using System.Numerics;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Models;

/// <summary>A model with its fixed parameters filled in.</summary>
/// <param name="values">A value for each of the model's parameters.</param>
/// <param name="places">Where each free parameter goes among them.</param>
internal sealed class FreeParameterGenerator(IWaveformGenerator model, double[] values, int[] places) : IWaveformGenerator
{
    public int Concurrency => model.Concurrency;

    public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum)
    {
        double[] all = [.. values];
        for (var i = 0; i < places.Length; i++)
        {
            all[places[i]] = parameters[i];
        }

        model.Generate(all, spectrum);
    }
}
