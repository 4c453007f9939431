using Wavemend.Faults;
using Wavemend.Inference.Priors;
using Wavemend.Waveforms.Models;

namespace Wavemend.Contracts.Candidates;

/// <summary>A prior as a candidate states it, before it meets the models' valid range.</summary>
/// <param name="Kind">The name of a <see cref="PriorKind"/>, which says what the numbers mean.</param>
/// <param name="Numbers">Its list, or a table's <c>x</c>.</param>
/// <param name="Density">Null unless it is a table.</param>
internal sealed record PriorChoice(string Kind, double[] Numbers, double[]? Density = null)
{
    /// <summary>Within this of 1, no sum or product of a table's numbers overflows.</summary>
    private const double Reach = 1e150;

    public static PriorChoice? Read(JsonField field)
    {
        if (!field.IsObject || field.MemberNames.ToList() is not [var name])
        {
            return field.Refuse<PriorChoice>("Give one kind of prior, such as {\"uniform\": [low, high]}.");
        }

        if (PriorKind.Named(name) is not { } kind)
        {
            field.Fault($"there is no kind of prior '{Quote.Short(name)}'", Spelling.Suggest(name, PriorKind.All.Select(one => one.Name)));
            return null;
        }

        var stated = field.Required(name);
        return name == PriorKind.Table ? ReadTable(stated)
            : stated.Numbers() is not { } numbers || numbers.Length != kind.Form.Split(',').Length
                ? stated.Refuse<PriorChoice>($"Give {kind.Form}.")
            : kind.FixFor(numbers) is { } fix ? stated.Refuse<PriorChoice>(fix)
            : new(name, numbers);
    }

    /// <summary>The prior, cut to the valid range.</summary>
    /// <exception cref="InvalidInputException">It leaves out the estimate, or is no whole period where it must be one.</exception>
    public Prior Within(ModelParameter valid, double estimate)
    {
        var (first, second) = (Numbers[0], Density is null ? Numbers[1] : Numbers[^1]);
        var stated = new StatedPrior(first, second, valid, estimate) { Numbers = Numbers, Density = Density };
        var prior = PriorKind.Named(Kind)!.Build(stated);
        var ends = prior is TablePrior ? $"[{prior.Low}, {prior.High}]" : $"[{first}, {second}]";
        return prior.Low < prior.High && estimate >= prior.Low && estimate <= prior.High
            ? prior
            : throw stated.Fault($"the estimate {estimate} lies outside the prior {ends}", "Widen the prior, or correct the estimate.");
    }

    private static PriorChoice? ReadTable(JsonField field)
    {
        var (x, density) = (field.Required("x").Numbers(), field.Required("density").Numbers());
        field.RefuseUnknownMembers();
        if (x is null || density is null)
        {
            return null;
        }

        if (x.Length < 2 || x.Zip(x.Skip(1)).Any(pair => pair.First >= pair.Second) || x.Max(Math.Abs) > Reach)
        {
            return field["x"].Refuse<PriorChoice>("Give at least two values, each above the one before it.");
        }

        return density.Length != x.Length || density.Min() < 0 || density.Max() is < 1 / Reach or > Reach
            ? field["density"].Refuse<PriorChoice>($"Give {x.Length} numbers, one for each x: none negative, and some above 0.")
            : new(PriorKind.Table, x, density);
    }
}
