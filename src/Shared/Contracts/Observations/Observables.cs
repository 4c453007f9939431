using Wavemend.Waveforms.Input;

namespace Wavemend.Contracts.Observations;

/// <summary>What channels measure, as "name" or "name/units": <c>strain</c>, <c>tdi2/fractional-frequency</c>, <c>tdi2/hz</c>.</summary>
internal static class Observables
{
    public const string Strain = "strain";

    /// <summary>The fullest of the declarations, or null if there is none. What one leaves unsaid agrees with anything.</summary>
    /// <exception cref="InvalidInputException">Two of them differ in name or in units.</exception>
    public static string? Agreed(string field, IEnumerable<(string Owner, string? Observable)> declarations)
    {
        var declared = declarations.Where(one => one.Observable is not null).OrderByDescending(one => Parts(one.Observable!).Length).ToList();
        foreach (var (owner, observable) in declared.Skip(1))
        {
            if (Parts(observable!).Zip(Parts(declared[0].Observable!)).Any(part => part.First != part.Second))
            {
                throw new InvalidInputException(
                    field,
                    $"'{Quote.Short(declared[0].Observable)}' ({declared[0].Owner}) is not '{Quote.Short(observable)}' ({owner})",
                    "Use data, models and a noise curve of one observable in the same units: strain is not TDI.");
            }
        }

        return declared.FirstOrDefault().Observable;
    }

    private static string[] Parts(string observable) =>
        observable.ToUpperInvariant().Replace('_', '-').Replace(' ', '-').Split('/', 2, StringSplitOptions.RemoveEmptyEntries);
}
