using System.Text.Json;
using Wavemend.Contracts;
using Wavemend.Contracts.Arrow;
using Wavemend.Faults;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>What a model's process says of itself when it starts.</summary>
/// <param name="InTime">Whether it returns samples in time rather than bins in frequency.</param>
/// <param name="Options">The options that it names.</param>
/// <param name="TakesOtherOptions">Whether it wants those that it does not name as well.</param>
internal sealed record ModelDescription(
    string Version,
    bool InTime,
    string? Observable,
    IReadOnlyList<ModelParameter> Parameters,
    IReadOnlyList<string> Options,
    IReadOnlyList<string> RequiredOptions,
    bool TakesOtherOptions)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <exception cref="ModelProcessException">The message is not a valid description.</exception>
    public static ModelDescription Read(ReadOnlyMemory<byte> message)
    {
        try
        {
            var table = ArrowTable.Read(message, ModelProtocol.Description);
            var model = JsonSerializer.Deserialize<Header>(table.MetadataText("model"), Json) ?? throw new JsonException("It is null.");
            var (low, high, periods) = (table.Numbers("low"), table.Numbers("high"), table.Numbers("period"));
            ModelParameter[] parameters =
                [.. table.Texts("name").Select((name, i) => new ModelParameter(name ?? "", low[i], high[i], NullIfNaN(periods[i])))];
            InvalidInputException.ThrowIfAny([.. Faults(model), .. Faults(parameters)]);
            string[] required = model.RequiredOptions ?? [], options = [.. required.Union(model.Options ?? [])];
            return new(model.Version, model.Domain == "time", model.Observable, parameters, options, required, model.OtherOptions);
        }
        catch (Exception fault) when (fault is InvalidInputException or NewerFormatException or JsonException)
        {
            throw new ModelProcessException($"gave a description that cannot be used\n{OutputTail.Indent(fault.Message)}");
        }
    }

    private static double? NullIfNaN(double value) => double.IsNaN(value) ? null : value;

    private static IEnumerable<InputFault> Faults(Header model)
    {
        if (!IsName(model.Version))
        {
            yield return new("version", "it is empty or too long", $"Give 1 to {Limits.NameLength} characters on one line.");
        }

        if (model.Domain is not ("frequency" or "time"))
        {
            yield return new("domain", $"'{Quote.Short(model.Domain)}' is not a domain", "Give 'frequency' or 'time'.");
        }
    }

    private static IEnumerable<InputFault> Faults(ModelParameter[] parameters)
    {
        var seen = new HashSet<string>();
        foreach (var (name, low, high, period) in parameters)
        {
            var field = $"parameters.{Quote.Short(name)}";
            if (!IsName(name) || !seen.Add(name))
            {
                yield return new(field, "the name is empty, too long or repeated", "Give each parameter a short name of its own.");
            }

            if (!(low < high))
            {
                yield return new(field, $"{low} to {high} is not a range", "Give the lower end first.");
            }

            if (period is <= 0 or double.PositiveInfinity)
            {
                yield return new(field, $"{period} is not a period", "Give a finite number above 0, or none.");
            }
        }
    }

    private static bool IsName(string text) => text.Length is > 0 and <= Limits.NameLength && !text.Any(char.IsControl);

    private sealed record Header(
        string Version,
        string Domain,
        string? Observable = null,
        string[]? Options = null,
        string[]? RequiredOptions = null,
        bool OtherOptions = false);
}
