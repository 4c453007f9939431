using Wavemend.Faults;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Contracts.Candidates;

/// <summary>Where the noise density comes from when the data bring none.</summary>
internal abstract record NoiseChoice
{
    /// <summary>Whether the density depends on time, which only a time series can follow.</summary>
    public bool Changes =>
        this is TabulatedNoise { TimeSeconds: not null } || (this is NamedNoise named && YearlyForeground.Names.Contains(named.Name));

    public static NoiseChoice? Read(JsonField field)
    {
        if (field.IsObject)
        {
            return field.MemberNames.Contains("observation") ? SentNoise.ReadName(field) : TabulatedNoise.ReadTable(field);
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

    public static IReadOnlyList<string> Names { get; } = [.. NoiseCurves.Names, .. YearlyForeground.Names, Welch];
}

/// <summary>In the pipeline: a table that was sent like data, under an observation's name of its own.</summary>
internal sealed record SentNoise(string Observation) : NoiseChoice
{
    public static SentNoise ReadName(JsonField field)
    {
        var sent = new SentNoise(field.Required("observation").Name() ?? "");
        field.RefuseUnknownMembers();
        return sent;
    }
}

/// <summary>The user's own curve, or curves at several times. It travels inside the candidate, since a message carries no path.</summary>
/// <param name="Densities">One-sided power densities by channel, or under <see cref="EveryChannel"/>.</param>
internal sealed record TabulatedNoise(
    double[] FrequencyHz, IReadOnlyDictionary<string, double[]> Densities, string? Observable) : NoiseChoice
{
    public const string EveryChannel = "psd";

    private const string ChannelSuffix = "_psd";

    /// <summary>The time of each row on the data's own clock, if the noise changes. The rows of one time are one curve.</summary>
    public double[]? TimeSeconds { get; init; }

    /// <summary>The rows of each curve, in order of time.</summary>
    public List<Range> Curves()
    {
        var starts = Enumerable.Range(0, FrequencyHz.Length).Where(row => row == 0 || TimeSeconds?[row] != TimeSeconds?[row - 1]).ToList();
        return [.. starts.Zip([.. starts.Skip(1), FrequencyHz.Length], (start, end) => start..end)];
    }

    /// <summary>What is wrong with the columns of times and frequencies, if anything.</summary>
    public InputFault? AxisFault()
    {
        static bool Falls(double[] values, bool mayRepeat) =>
            values.Zip(values.Skip(1)).Any(pair => !(pair.First < pair.Second || (mayRepeat && pair.First == pair.Second)));

        if (TimeSeconds is not null && (TimeSeconds.Length != FrequencyHz.Length || Falls(TimeSeconds, mayRepeat: true)))
        {
            return new("time_s", "this is not one time for each row, in order", "Give the curve of each time whole, the earliest first.");
        }

        var curves = Curves().ConvertAll(rows => FrequencyHz[rows]);
        return curves.Count == 0 || curves.Exists(curve => curve.Length < 2 || curve[0] <= 0 || Falls(curve, mayRepeat: false))
            ? new("frequency_hz", "the frequencies are not a rising list above 0 Hz", "Give at least two for each time, from low to high.")
            : null;
    }

    /// <summary>The name of a channel's column: <c>A_psd</c>, or plain <c>psd</c> for every channel.</summary>
    public static string ColumnName(string channel) => channel == EveryChannel ? channel : channel + ChannelSuffix;

    public static TabulatedNoise ReadTable(JsonField field)
    {
        var frequencies = field.Required("frequency_hz").Numbers() ?? [];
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
        var table = new TabulatedNoise(frequencies, densities, observable) { TimeSeconds = field["time_s"].Numbers() };
        if (table.AxisFault() is { } fault)
        {
            field[fault.Field].Fault(fault.Cause, fault.Fix);
        }

        field.RefuseUnknownMembers();
        return table;
    }
}
