namespace Wavemend.Numerics.Devices;

/// <summary>The heavy linear algebra of a recipe. Results depend on the device, but never on its number of threads.</summary>
/// <remarks>Waveforms are megabytes long, so a set of them is a list of separate rows and not one array.</remarks>
internal interface IComputeDevice : IDisposable
{
    /// <summary>What a result records as its device.</summary>
    string Name { get; }

    /// <summary>result[i][j] = left[i] · right[j]. Pass the same list twice for a Gram matrix.</summary>
    double[][] InnerProducts(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right);

    /// <summary>targets[i] += Σⱼ weights[i][j] · rows[j].</summary>
    void AddCombinations(IReadOnlyList<double[]> targets, IReadOnlyList<double[]> weights, IReadOnlyList<double[]> rows);

    /// <summary>Room for matrices that stay on the device between steps. If they would not fit, they stream through it instead.</summary>
    /// <param name="numbers">How many entries all the matrices have together.</param>
    IMatrixSpace Reserve(long numbers);

    /// <summary>Tests the device again, so that no job is judged by one that has begun to give wrong answers without an error.</summary>
    /// <exception cref="DeviceFaultException">It has broken.</exception>
    void RequireSound()
    {
    }
}

/// <summary>Matrices that can be used with each other. Disposing of the space frees them all.</summary>
internal interface IMatrixSpace : IDisposable
{
    /// <summary>A matrix of zeros.</summary>
    IDeviceMatrix Allocate(int height, int width);
}
