using System.Numerics;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Fourier;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// Marginalises over what a template cannot know at the window's ends. A signal that is cut off there has power outside the band,
/// which the data have and the template lacks. A model that is defined in frequency also rings before a sudden onset, and that ringing
/// wraps round to the window's end, where real data have none.
/// </summary>
/// <remarks>Damped waves span both errors. Data and templates alike lose their components along them.</remarks>
internal sealed class EndDoubt
{
    /// <summary>The waves' damping rates fall by this factor towards the band's edges, this many times.</summary>
    private const int Ratio = 3, Scales = 4;

    /// <summary>A wave ends after this many e-foldings.</summary>
    private const double Foldings = 16;

    /// <summary>The errors are followed for this many slow samples from each end. Only the band's very edges ring on longer.</summary>
    private const int KeptSamples = 2048;

    /// <summary>A direction in which a wave of unit length errs by this much has its weight halved.</summary>
    private const double Tolerable = 3e-3;

    private readonly int kept;
    private readonly LocalVectors directions;
    private readonly double[] factors;

    public EndDoubt(TemplateEnds ends, SampleWhitening samples, ChannelWhitening channel, BandLine line)
    {
        kept = Math.Min(KeptSamples - line.Range.Start, line.Range.Count / 2);
        var count = samples.Span.End;
        var (low, high) = (Math.Tau * line.Grid.LowHz * line.StepSeconds, Math.Tau * line.Grid.HighHz * line.StepSeconds);
        double[] rates = [.. Enumerable.Range(0, Scales).Select(i => (high - low) / 2 / Math.Pow(Ratio, i))];
        var cuts = rates.SelectMany(rate => new Complex[] { new(-rate, low + rate), new(-rate, high - rate) }).Skip(1);
        var ringing = ends == TemplateEnds.Onset ? rates.SelectMany(rate => new Complex[] { new(-rate, low), new(-rate, high) }) : [];
        double[][] errors =
        [
            .. Threads.Map([.. Phased(cuts)], wave => OutOfBand(wave.Pole, wave.Phase)),
            .. Threads.Map([.. Phased(ringing)], wave => BeforeTheEnd(wave.Pole, wave.Phase)),
        ];
        var modes = LocalVectors.PrincipalAxes(errors, Math.Pow(Tolerable / 100, 2));
        directions = new(new(0, 2 * kept), [.. modes.Select(mode => mode.Direction)]);
        factors = [.. modes.Select(mode => 1 / Math.Sqrt(1 + mode.Power / (Tolerable * Tolerable)))];

        static IEnumerable<(Complex Pole, Complex Phase)> Phased(IEnumerable<Complex> poles) =>
            poles.SelectMany(pole => new[] { (pole, Complex.One), (pole, Complex.ImaginaryOne) });

        double[] Wave(Complex pole, Complex phase) =>
            [.. Enumerable.Range(0, (int)Math.Min(count, 1 - Foldings / pole.Real)).Select(j => (phase * Complex.Exp(j * pole)).Real)];

        // A wave that starts with the window, as data, less its bins in the band, as a template.
        double[] OutOfBand(Complex pole, Complex phase)
        {
            var wave = Wave(pole, phase);
            var bins = new Complex[line.Grid.Bins];
            for (var k = 0; k < bins.Length; k++)
            {
                var turn = Dft.Root(line.Grid.FirstBin + k, count);
                var whole = Dft.Root((long)(line.Grid.FirstBin + k) * wave.Length, count);
                Complex Sum(Complex p) => (1 - Complex.Exp(wave.Length * p) * whole) / (1 - Complex.Exp(p) * turn);
                bins[k] = line.StepSeconds / 2 * (phase * Sum(pole) + Complex.Conjugate(phase) * Sum(Complex.Conjugate(pole)));
            }

            var template = new double[line.Range.Count];
            channel.TemplateOnLine(bins, template);
            var data = channel.DataOnLine(samples.Whiten(wave), samples.Span.Start);
            var size = Math.Sqrt(bins.Zip(channel.Weights(), (bin, weight) => weight * Math.Pow(bin.Magnitude, 2)).Sum());
            return Gather(1 / size * (data - template));
        }

        double[] BeforeTheEnd(Complex pole, Complex phase)
        {
            double[] wave = [.. Enumerable.Reverse(Wave(pole, phase))];
            var data = channel.DataOnLine(samples.Whiten(wave, count - wave.Length), samples.Span.Start);
            return Gather(data.Norm > 0 ? 1 / data.Norm * data : data);
        }
    }

    public void Apply(Span<double> series)
    {
        var ends = Gather(series);
        directions.Scale(ends, 0, factors);
        ends.AsSpan(0, kept).CopyTo(series);
        ends.AsSpan(kept).CopyTo(series[^kept..]);
    }

    private double[] Gather(ReadOnlySpan<double> series) => [.. series[..kept], .. series[^kept..]];
}
