using Wavemend.Faults;

namespace Wavemend.Contracts.Observations;

/// <summary>
/// What channels measure: a name, perhaps a generation, perhaps units. Examples are <c>strain</c>, <c>tdi</c>, <c>tdi2/hz</c> and
/// <c>tdi1.5/fractional-frequency</c>. What a declaration leaves unsaid agrees with anything.
/// </summary>
internal static class Observables
{
    public const string Strain = "strain";

    private static readonly string[] Parts = ["name", "generation", "units"];

    public static bool AllowsStrain(string? observable) => observable is null || Part(observable, Parts[0]) == Strain;

    public static string NameOf(string? observable) => Part(observable ?? "", Parts[0]);

    /// <summary>The generation of TDI that a declaration states, or null. One that is not known is 0.</summary>
    public static int? GenerationOf(string? observable) =>
        Meaning(Part(observable ?? "", Parts[1])) switch { "" => null, "1" => 1, "2" => 2, _ => 0 };

    /// <summary>The units that a declaration states, in lower case, or null.</summary>
    public static string? UnitsOf(string? observable) => Part(observable ?? "", Parts[2]) is ['/', .. var units] ? units : null;

    /// <summary>All that the declarations say, or null if there is none.</summary>
    /// <exception cref="InvalidInputException">Two of them differ.</exception>
    public static string? Agreed(string field, IEnumerable<(string Owner, string? Observable)> declarations)
    {
        var declared = declarations.Where(one => one.Observable is not null).DistinctBy(one => one.Observable).ToList();
        return declared.Count == 0 ? null : string.Concat(Parts.Select(part =>
            declared.Select(one => (one.Owner, one.Observable, Part: Part(one.Observable!, part)))
                .Where(one => one.Part != "").DistinctBy(one => Meaning(one.Part)).ToList() switch
            {
                [] => "",
                [var only] => only.Part,
                [var one, var other, ..] => throw new InvalidInputException(
                    field,
                    $"'{Quote.Short(one.Observable)}' ({one.Owner}) is not '{Quote.Short(other.Observable)}' ({other.Owner})",
                    FixFor(part)),
            }));
    }

    /// <summary>TDI 1.5 is the first generation on moving orbits, which is what every model of the first generation is.</summary>
    private static string Meaning(string part) => part switch { "1.0" or "1.5" => "1", "2.0" => "2", _ => part };

    private static string FixFor(string part) => part switch
    {
        "name" => "Use data, models and a noise curve of one observable: strain is not TDI. "
            + "TDI has the model aak-5pn-tdi, and the curves lisa-tdi1 and lisa-tdi2.",
        "generation" => "Use one generation of TDI throughout. aak-5pn-tdi has the option generation, which is 2 unless it is set to 1, "
            + "and each generation has its curve: lisa-tdi1 or lisa-tdi2.",
        _ => "Use the same units throughout. If the data file gives its laser_frequency, --observable converts between "
            + "tdi/hz and tdi/fractional-frequency.",
    };

    private static string Part(string observable, string part)
    {
        var text = observable.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        var head = text.Split('/', 2)[0];
        var stem = head.AsSpan().TrimEnd("0123456789.").ToString();
        return part switch
        {
            "name" => stem.EndsWith('-') ? stem[..^1] : stem,
            "generation" => head[stem.Length..],
            _ => text[head.Length..],
        };
    }
}
