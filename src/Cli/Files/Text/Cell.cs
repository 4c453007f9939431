using System.Globalization;
using System.Numerics;

namespace Wavemend.Cli.Files.Text;

/// <summary>One number as programs print it: real, or complex in the way of <c>numpy.savetxt</c>.</summary>
internal static class Cell
{
    /// <summary>Longer than any complex number with all its digits.</summary>
    private const int LongestNumber = 512;

    public static bool IsComplex(ReadOnlySpan<char> cell) => cell is [.., 'j' or 'i'] or [.., 'j' or 'i', ')'];

    /// <param name="decimalMark">The other of point and comma is refused: it might group thousands.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out Complex value)
    {
        value = default;
        if (cell.Length > LongestNumber || (decimalMark == ',' && (cell.Contains('.') || cell.EndsWith(','))))
        {
            return false;
        }

        Span<char> text = stackalloc char[cell.Length];
        cell.Replace(text, decimalMark, '.');
        text.Replace('−', '-');
        if (!IsComplex(text))
        {
            var isNumber = TryParseReal(text, out var only);
            value = only;
            return isNumber;
        }

        // The parts meet at the last sign that is not an exponent's. Old versions of numpy wrote a+-bj.
        text = text is ['(', .., ')'] ? text[1..^2] : text[..^1];
        var sign = text.Length - 1;
        while (sign > 0 && (text[sign] is not ('+' or '-') || text[sign - 1] is 'e' or 'E'))
        {
            sign--;
        }

        var (real, imaginary) = (0.0, 0.0);
        var isPair = sign >= 0 && (sign == 0 || TryParseReal(text[..sign].TrimEnd('+'), out real))
            && TryParseReal(text[sign..], out imaginary);
        value = new(real, imaginary);
        return isPair;
    }

    private static bool TryParseReal(Span<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        if (((ReadOnlySpan<char>)text).TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        // Fortran writes the exponent of a double with a D.
        text.Replace('D', 'E');
        text.Replace('d', 'E');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
