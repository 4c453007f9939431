using System.Numerics;
using Wavemend.Inference.Jobs;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>Calls an outside model for one job, and decides whose fault a failure is: the point's, or the whole job's.</summary>
internal sealed class OutsideGenerator(string name, ModelPool pool, ModelCall call) : IWaveformGenerator
{
    /// <summary>
    /// A crash or a hang may have had a passing cause, such as a signal or a full machine, so it gets one more try in another
    /// process. An error that the model itself reports would only come again.
    /// </summary>
    private const int Attempts = 2;

    /// <summary>What a model printed travels on another pipe than its answer, and may arrive this much later.</summary>
    private static readonly TimeSpan PrintingLag = TimeSpan.FromMilliseconds(5);

    public int Concurrency => pool.Size;

    /// <exception cref="JobFailedException">The model no longer starts, or has changed since the job began.</exception>
    /// <exception cref="OperationCanceledException">The model has been disposed of.</exception>
    public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum) => call.Fill(Ask(parameters.ToArray()), spectrum);

    private double[][] Ask(double[] values)
    {
        var message = call.Write(values);
        for (var attempt = 1; ; attempt++)
        {
            using var lease = Rent();
            try
            {
                if (call.Read(lease.Call(message), out var channels) is not { } fault)
                {
                    return channels;
                }

                Thread.Sleep(PrintingLag);
                throw Failure(values, $"it {fault}{lease.Printed}");
            }
            catch (ModelProcessException fault)
            {
                if (attempt == Attempts)
                {
                    throw Failure(values, $"in the last of {Attempts} attempts it {fault.Message}");
                }
            }
        }
    }

    private ModelPool.Lease Rent()
    {
        ModelPool.Lease lease;
        try
        {
            lease = pool.Rent();
        }
        catch (ModelProcessException fault)
        {
            throw new JobFailedException($"Another process of model {name} did not start: it {fault.Message}", fault);
        }

        if (lease.Version == call.Model.Version)
        {
            return lease;
        }

        lease.Dispose();
        throw new JobFailedException(
            $"Model {name} changed from version {call.Model.Version} to {lease.Version} while the job ran. Start the job afresh.");
    }

    private WaveformException Failure(double[] values, string cause)
    {
        var point = call.Model.Parameters.Zip(values, (parameter, value) => $"{parameter.Name} = {value:R}");
        return new($"Model {name} failed at {string.Join(", ", point)}: {cause}");
    }
}
