using Wavemend.Faults;
using Wavemend.Inference.Priors;
using Wavemend.Waveforms.Models;

namespace Wavemend.Contracts.Candidates;

/// <summary>A prior as a candidate states it, before it meets the models' valid range.</summary>
/// <param name="Kind">The name of a <see cref="PriorKind"/>, which says what the two numbers mean.</param>
internal sealed record PriorChoice(string Kind, double First, double Second)
{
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

        if (field[name].Numbers() is not [var first, var second])
        {
            return field[name].Refuse<PriorChoice>($"Give {kind.Form}.");
        }

        return kind.FixFor(first, second) is { } fix ? field[name].Refuse<PriorChoice>(fix) : new(name, first, second);
    }

    /// <summary>The prior, cut to the valid range.</summary>
    /// <exception cref="InvalidInputException">It leaves out the estimate, or is no whole period where it must be one.</exception>
    public Prior Within(ModelParameter valid, double estimate)
    {
        var stated = new StatedPrior(First, Second, valid, estimate);
        var prior = PriorKind.Named(Kind)!.Build(stated);
        return prior.Low < prior.High && estimate >= prior.Low && estimate <= prior.High
            ? prior
            : throw stated.Fault(
                $"the estimate {estimate} lies outside the prior [{First}, {Second}]", "Widen the prior, or correct the estimate.");
    }
}
