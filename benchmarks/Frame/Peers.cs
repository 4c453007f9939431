using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Frame;

/// <summary>The outside programs that Wavemend is measured against.</summary>
internal sealed class Peers(string python)
{
    public string Python => python;

    /// <summary>Measures the processor time of one spectrum of the paper's source by FastEMRIWaveforms at dt = 50 s.</summary>
    public double FewWaveformSeconds() => RunPython("Frame/few_waveform.py")[0];

    /// <summary>A program for which "python" is the peers' Python, with this checkout's package.</summary>
    public ProcessStartInfo Start(string program, IEnumerable<string> arguments) => new(program, arguments)
    {
        Environment =
        {
            ["PATH"] =
                $"{Path.GetDirectoryName(python)}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}"
                    .TrimStart(Path.PathSeparator),
            ["PYTHONPATH"] = Repository.PathTo("python/src"),
        },
    };

    /// <summary>Runs a script under benchmarks/ and returns the numbers on the last line that it prints.</summary>
    public double[] RunPython(string script, params string[] arguments)
    {
        const string Fix = "Give a Python that has the peers with --python.";
        try
        {
            var start = new ProcessStartInfo(python, [Repository.PathTo($"benchmarks/{script}"), .. arguments]);
            var result = ChildProcess.RunAsync(start).GetAwaiter().GetResult();
            return result.ExitCode == 0
                ? [.. result.Output.Trim().Split('\n')[^1].Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))]
                : throw new PeerException($"{script} failed. {Fix}\n{result.Error}");
        }
        catch (Win32Exception failure)
        {
            throw new PeerException($"{failure.Message}. {Fix}");
        }
    }
}

/// <summary>A peer is missing or failed. The other benchmarks still run.</summary>
internal sealed class PeerException(string message) : Exception(message);
