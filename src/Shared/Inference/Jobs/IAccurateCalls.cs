using System.Numerics;

namespace Wavemend.Inference.Jobs;

/// <summary>Train's only way to the accurate model. Calls are numbered from 0, and a number is paid for once.</summary>
internal interface IAccurateCalls
{
    /// <summary>
    /// Makes the calls numbered from <paramref name="firstNumber"/>, side by side where the model allows, and yields them in
    /// order, holding few at a time. A number that was used before gives its first result, with the point that it had then.
    /// </summary>
    IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points);

    /// <summary>A call that was made before. Negative numbers are those of an <see cref="Inheritance"/>.</summary>
    AccurateCall Recall(int number);
}

/// <summary>One call of the accurate model: a spectrum, or the reason why the model gave none.</summary>
/// <param name="Point">The values of the free parameters.</param>
internal sealed record AccurateCall(int Number, double[] Point, Complex[]? Spectrum, string? Failure = null);
