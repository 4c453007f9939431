using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Devices.Gpu;
using Wavemend.Numerics.Regression;

namespace Wavemend.Numerics.Devices;

/// <summary>A small regression that uses every kernel. A device must give the CPU's answers to it before a job may use it.</summary>
internal static class DeviceSelfTest
{
    /// <summary>Rounding leaves about 10⁻¹³. Single precision anywhere would leave 10⁻⁷.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>Sizes that fill no tile evenly, with more points than one block of the Cholesky factor.</summary>
    private const int Points = 77, Dimensions = 3, Outputs = 19;

    /// <exception cref="DeviceException">The device does not start, or its answers are wrong.</exception>
    public static IComputeDevice StartTested(DeviceListing listing)
    {
        IComputeDevice? device = null;
        try
        {
            device = listing.Start();
            Run(device);
            return device;
        }
        catch (Exception fault) // drivers and their compilers throw many kinds, and each means the same here
        {
            device?.Dispose();
            var cause = fault is DeviceFaultException broken ? broken.Cause : DriverErrors.Describe(fault);
            throw new DeviceException($"'{listing.Name}' is refused: {cause}", fault);
        }
    }

    /// <exception cref="DeviceFaultException">The device reports an error, or its answers are wrong.</exception>
    public static void Run(IComputeDevice device)
    {
        try
        {
            foreach (var (found, expected) in Answers(device).Zip(Answers(new CpuDevice())))
            {
                var error = found.Values.DistanceTo(expected.Values) / expected.Values.Norm;
                if (!(error < Tolerance))
                {
                    throw new DeviceFaultException(device.Name, $"in the self-test its {found.Step} differs from the CPU's by {error:g2}");
                }
            }
        }
        catch (NotConvergedException fault)
        {
            throw new DeviceFaultException(device.Name, "in the self-test it finds no Cholesky factor where there is one", fault);
        }
    }

    private static IEnumerable<(string Step, double[] Values)> Answers(IComputeDevice device)
    {
        var random = new RandomStream(0, "device self-test");
        double[][] Draw(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => random.Gaussians(columns))];
        var (points, outputs, targets) = (Draw(Points, Dimensions), Draw(Points, Outputs), Draw(Points, Outputs));
        var kernel = new SquaredExponential(Draw(Dimensions, Dimensions), Nugget: 0.1);

        var gram = device.InnerProducts(outputs, outputs);
        yield return ("Gram matrix", [.. gram.SelectMany(row => row)]);

        device.AddCombinations(targets, gram, outputs);
        yield return ("matrix product", [.. targets.SelectMany(row => row)]);

        using var hyperlikelihood = new Hyperlikelihood(device, points, outputs, LinearSolver.Cholesky);
        var step = hyperlikelihood.At(kernel) ?? throw kernel.Singular();
        yield return ("hyperlikelihood", [step.LogValue]);
        yield return ("gradient", [step.NuggetSlope, .. step.ScalingSlopes.SelectMany(row => row)]);

        using var predictor = new KernelPredictor(device, hyperlikelihood.Model(kernel));
        yield return ("prediction", [.. predictor.Predict(Draw(Outputs, Dimensions)).SelectMany(at => at.Mean.Append(at.Unexplained))]);
    }
}
