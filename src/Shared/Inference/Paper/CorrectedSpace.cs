using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Inference.Paper;

/// <summary>h_GPR in the place of the approximate model, so that a chart can be made of it.</summary>
/// <remarks>A chart of h_app would not do: at the corrected posterior, far from its own, its valley runs in another direction.</remarks>
internal static class CorrectedSpace
{
    public static WaveformSpace Of(TemplateFamily templates, WaveformSpace space, PaperState state) => new(
        templates with
        {
            Approximate = new Generator(new(space, state.Process), space.Parameters.Branch(state.Peak.Centre, state.Peak.Frame)),
            Whitening = new AlreadyWhite(space.Whitening),
        },
        space.Bench with { Cache = new PrefixedCache(space.Bench.Cache, $"process-{state.TrainingSets}-") });

    private sealed class Generator(CorrectedModel model, PeriodCell branch) : IWaveformGenerator
    {
        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum) =>
            MemoryMarshal.Cast<double, Complex>(model.Predict(branch.Into(parameters.ToArray())).Waveform).CopyTo(spectrum);
    }

    /// <summary>The corrected waveforms are whitened vectors, which stand in for spectra.</summary>
    private sealed class AlreadyWhite(IWhitening whitening) : IWhitening
    {
        public int Length => whitening.Length;

        public int SpectrumLength => Length / 2;

        public WhitenedLayout Layout => whitening.Layout;

        public int DegreesOfFreedom => whitening.DegreesOfFreedom;

        public double[] Whiten(ReadOnlySpan<Complex> spectrum) => MemoryMarshal.Cast<Complex, double>(spectrum).ToArray();

        public void WhitenInPlace(Span<double> vector)
        {
        }

        public Complex[] Colour(ReadOnlySpan<double> vector) => MemoryMarshal.Cast<double, Complex>(vector).ToArray();
    }

    /// <summary>Two processes may share a best fit, and must not share its chart.</summary>
    private sealed class PrefixedCache(IJobCache cache, string prefix) : IJobCache
    {
        public NamedArrays GetOrAdd(string name, Func<NamedArrays> make) => cache.GetOrAdd(prefix + name, make);
    }
}
