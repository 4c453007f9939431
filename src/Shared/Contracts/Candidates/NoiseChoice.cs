using Wavemend.Faults;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Contracts.Candidates;

/// <summary>Where the noise density comes from when the data bring none.</summary>
internal abstract record NoiseChoice
{
    public static NoiseChoice? Read(JsonField field)
    {
        if (field.IsObject)
        {
            return TabulatedNoise.ReadTable(field);
        }

        var name = field.Name();
        if (name is not null && !NamedNoise.Names.Contains(name))
        {
            field.Fault(
                $"there is no noise curve '{name}'", $"{Spelling.Suggest(name, NamedNoise.Names)} Give a file with --psd or --asd.");
        }

        return name is null ? null : new NamedNoise(name);
    }
}

/// <summary>A built-in curve, or an estimate from the data.</summary>
internal sealed record NamedNoise(string Name) : NoiseChoice
{
    public const string Welch = "welch";

    public static IReadOnlyList<string> Names { get; } = [.. NoiseCurves.Names, Welch];
}

/// <summary>The user's own curve. It travels inside the candidate, because a message never carries a path.</summary>
/// <param name="Densities">One-sided power densities by channel, or under <see cref="EveryChannel"/>.</param>
internal sealed record TabulatedNoise(
    double[] FrequencyHz, IReadOnlyDictionary<string, double[]> Densities, string? Observable) : NoiseChoice
{
    public const string EveryChannel = "psd";

    private const string ChannelSuffix = "_psd";

    /// <summary>The name of a channel's column: <c>A_psd</c>, or plain <c>psd</c> for every channel.</summary>
    public static string ColumnName(string channel) => channel == EveryChannel ? channel : channel + ChannelSuffix;

    public static TabulatedNoise ReadTable(JsonField field)
    {
        var frequencies = field.Required("frequency_hz").Numbers() ?? [];
        if (frequencies.Length < 2 || frequencies[0] <= 0 || frequencies.Zip(frequencies.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            field["frequency_hz"].Fault("the frequencies are not a rising list above 0 Hz", "Give at least two, from low to high.");
        }

        var densities = new Dictionary<string, double[]>();
        var names = field.MemberNames.Where(name => name.EndsWith(ChannelSuffix, StringComparison.Ordinal)).Append(EveryChannel);
        foreach (var name in names.ToList())
        {
            if (field[name].Numbers() is { } values)
            {
                densities[name == EveryChannel ? name : name[..^ChannelSuffix.Length]] = values;
                if (values.Length != frequencies.Length || values.Any(value => value <= 0))
                {
                    field[name].Fault("this is not one positive density for each frequency", $"Give {frequencies.Length} numbers above 0.");
                }
            }
        }

        if (densities.Count == 0)
        {
            field.Fault("the table has no densities", "Add \"psd\" for every channel, or \"X_psd\" for each channel X.");
        }

        var observable = field["observable"].Name();
        field.RefuseUnknownMembers();
        return new(frequencies, densities, observable);
    }
}
