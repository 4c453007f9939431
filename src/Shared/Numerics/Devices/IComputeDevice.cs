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
}
