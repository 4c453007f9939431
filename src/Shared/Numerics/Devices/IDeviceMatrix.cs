namespace Wavemend.Numerics.Devices;

/// <summary>
/// A matrix in a device's memory, or a window on one. Each operation is one kernel of the device; the algorithms that
/// combine them, such as <see cref="BlockedCholesky"/>, are written once for all devices.
/// </summary>
internal interface IDeviceMatrix
{
    /// <summary>e⁻⁸⁰ is as good as zero beside the diagonal's 1, and keeps products clear of slow subnormal numbers.</summary>
    const double LowestExponent = -80;

    int Height { get; }

    /// <summary>How many rows of an inverse factor to solve together. More keep more threads busy, and skip fewer zeros.</summary>
    int Stripe { get; }

    /// <summary>A part of this matrix that shares its memory.</summary>
    IDeviceMatrix Window(Range rows, Range columns);

    void Write(IReadOnlyList<double[]> rows);

    double[][] Read();

    /// <summary>this = value · I.</summary>
    void SetDiagonal(double value);

    /// <summary>this = otherᵀ.</summary>
    void SetTransposed(IDeviceMatrix other);

    /// <summary>thisᵢⱼ += exp(−½|xᵢ − yⱼ|²). The points are columns: each row holds one coordinate of them all.</summary>
    void AddKernel(IDeviceMatrix rowPoints, IDeviceMatrix columnPoints);

    /// <summary>this += scale · left · rightᵀ.</summary>
    /// <param name="lowerOnly">Entries above the diagonal are not needed, and may or may not be updated.</param>
    void AddProduct(double scale, IDeviceMatrix left, IDeviceMatrix right, bool lowerOnly = false);

    /// <summary>Replaces each row x by L⁻¹x, for a lower triangle L of at most <see cref="BlockedCholesky.Step"/> rows.</summary>
    void Substitute(IDeviceMatrix lower);

    /// <summary>thisᵢⱼ *= otherᵢⱼ below the diagonal of a square matrix. The rest becomes zero.</summary>
    void MultiplyBelowDiagonal(IDeviceMatrix other);

    /// <summary>Row i becomes own[i] times itself plus others[i] times row i of <paramref name="other"/>.</summary>
    void MixRows(double[] own, double[] others, IDeviceMatrix other);

    /// <summary>The dot product of each row with the same row of <paramref name="other"/>.</summary>
    double[] RowDots(IDeviceMatrix other);
}
