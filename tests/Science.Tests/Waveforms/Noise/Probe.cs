using Wavemend.Fixtures;
namespace Wavemend.Science.Tests.Waveforms.Noise;
public sealed class Probe
{
    [Fact]
    public void All()
    {
        var seed = 0;
        using var log = new StreamWriter("/tmp/gaps/probe.txt") { AutoFlush = true };
        foreach (var n in GappyCase.Noises) foreach (var b in GappyCase.Bands) foreach (var g in GappyCase.Patterns.Append("cut"))
        {
            var w = System.Diagnostics.Stopwatch.StartNew();
            try {
            var a = new GappyCase(n, g == "cut" ? "single" : g, b, ++seed) { IsCutOff = g == "cut" }.Compare();
            log.WriteLine($"{n} {b} {g} {a.ShiftSigma:F4} {a.WidthError:F5} {a.Variance:F2} {w.ElapsedMilliseconds}");
            } catch (Exception e) { log.WriteLine($"{n} {b} {g} {e.ToString()[..500]}"); }
        }
    }
}
