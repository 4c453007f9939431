using System.CommandLine;
using System.Globalization;

namespace Wavemend.Cli.Options;

/// <summary>An option that takes a finite number. The library's own parser would take NaN, and read 0,5 as 5.</summary>
internal static class NumberOption
{
    public static Option<double?> Create(string name, string unit, string description) => new(name)
    {
        Description = description,
        HelpName = unit,
        CustomParser = result =>
        {
            var value = Parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError(
                    $"{name}: '{result.Tokens[0].Value}' is not a finite number. Write it with a decimal point, as in 0.5 or 1e6.");
            }

            return value;
        },
    };

    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
}
