using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>
/// Recovers the exact grid from a column of rounded frequencies. Each row f ± e confines the duration to k/(f ± e). The rows
/// together leave an interval far narrower than any one of them, and the duration is the simplest number in it.
/// </summary>
/// <remarks>A relative error ε in the duration turns bin k by 2πkε, so 1e-7 already ruins the phase of an EMRI.</remarks>
internal static class FrequencyAxis
{
    private const string Name = DataLayout.Frequency;

    /// <summary>A duration known to this relative width turns even the ten-millionth bin by under a milliradian.</summary>
    private const double ExactWidth = 1e-11;

    /// <summary>Within this relative width a round duration is taken as meant, if luck would rarely put one there.</summary>
    private const double RoundWidth = 1e-7;

    public static FrequencyGrid Grid(double[] frequencies)
    {
        Axis.CheckRising(Name, frequencies);
        if (frequencies.Length < 2 || frequencies[0] < 0)
        {
            var cause = frequencies[0] < 0 ? $"it starts at {frequencies[0]} Hz" : "one row gives no step";
            throw new InvalidInputException(Name, cause, "Give at least two bins of a one-sided spectrum, as numpy.fft.rfftfreq does.");
        }

        var step = MeanStep(frequencies);
        var firstBin = Math.Round(frequencies[0] / step);
        if (firstBin + frequencies.Length > int.MaxValue)
        {
            throw new InvalidInputException(
                Name, $"a step of {step} Hz puts the first row at bin {firstBin}", "Use a shorter observation.");
        }

        return new(Duration(frequencies, firstBin), (int)firstBin, frequencies.Length);
    }

    private static double Duration(double[] frequencies, double firstBin)
    {
        // Short numbers can fall on an exact grid by luck, so the fit alone convinces only if it gives a round duration.
        var exact = Rounding.OfArithmetic.Select(error => Durations(frequencies, firstBin, f => error * f))
            .FirstOrDefault(fit => fit is not null);
        var simplest = exact is var (shortest, longest) ? Rounding.Simplest(shortest, longest) : (Value: 0, Chance: 1);
        if (simplest.Chance < Rounding.RareChance)
        {
            return simplest.Value;
        }

        var printing = Rounding.OfPrinting(frequencies);
        if (exact is not null && printing(frequencies[^1]) < Rounding.OfArithmetic[^1] * frequencies[^1])
        {
            return simplest.Value;
        }

        CheckNoBinIsMissing(frequencies);
        var (low, high) = Durations(frequencies, firstBin, printing) ?? throw Uneven(frequencies, printing);
        var (duration, chance) = Rounding.Simplest(low, high);
        return (high - low) / duration is var width && (width < ExactWidth || (width < RoundWidth && chance < Rounding.RareChance))
            ? duration
            : throw new InvalidInputException(
                Name,
                $"it has too few digits to fix the duration, which lies between {low} and {high} s",
                "Write the column with 17 digits.");
    }

    private static double MeanStep(double[] frequencies) => (frequencies[^1] - frequencies[0]) / (frequencies.Length - 1);

    /// <summary>The durations that agree with every row, or null if there are none.</summary>
    private static (double Low, double High)? Durations(double[] frequencies, double firstBin, Func<double, double> error)
    {
        var (low, high) = (0.0, double.MaxValue);
        for (var i = 0; i < frequencies.Length && low <= high; i++)
        {
            var (f, bin) = (frequencies[i], firstBin + i);
            if (f != 0 || bin != 0)
            {
                var e = error(f);
                (low, high) = (Math.Max(low, bin / (f + e)), Math.Min(high, bin / (f - e)));
            }
        }

        return low <= high ? (low, high) : null;
    }

    /// <summary>Many long steps are not gaps: they come from coarse rounding or from a logarithmic axis.</summary>
    private static void CheckNoBinIsMissing(double[] frequencies)
    {
        if (Axis.RowsAfterGaps(frequencies).ToList() is [var row, ..] gaps && gaps.Count <= 1 + frequencies.Length / 100)
        {
            throw new InvalidInputException(
                Name,
                $"the steps are uneven: bins are missing between {frequencies[row - 1]} and {frequencies[row]} Hz (row {row + 1})",
                "Give every bin of the band.");
        }
    }

    private static InvalidInputException Uneven(double[] frequencies, Func<double, double> printing)
    {
        var step = MeanStep(frequencies);
        var tolerance = 2 * Math.Max(printing(frequencies[^1]), Rounding.OfArithmetic[^1] * frequencies[^1]);
        if (Enumerable.Range(0, frequencies.Length).All(i => Math.Abs(frequencies[i] - frequencies[0] - i * step) <= tolerance))
        {
            return new(
                Name,
                $"the first frequency, {frequencies[0]} Hz, is not a whole number of steps of {step} Hz",
                "Give the bins k/duration of a Fourier transform, written with 17 digits.");
        }

        var row = Axis.LeastEvenRow(frequencies);
        return new(
            Name, $"the steps are uneven, most of all at row {row + 1} ({frequencies[row]} Hz)", "Give consecutive bins k/duration.");
    }
}
