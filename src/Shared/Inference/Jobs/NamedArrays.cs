namespace Wavemend.Inference.Jobs;

/// <summary>
/// A recipe's state as plain numbers, so that messages and stores carry any recipe without knowing it. Each name holds a list
/// of rows, which may be empty and may differ in length. Rows are shared, not copied: nobody changes one after adding it.
/// </summary>
internal sealed class NamedArrays
{
    private readonly SortedDictionary<string, IReadOnlyList<double[]>> entries = new(StringComparer.Ordinal);

    /// <summary>In ordinal order, so that equal contents give equal bytes.</summary>
    public IEnumerable<string> Names => entries.Keys;

    public bool Has(string name) => entries.ContainsKey(name);

    public NamedArrays Add(string name, IReadOnlyList<double[]> rows)
    {
        entries.Add(name, rows);
        return this;
    }

    public NamedArrays Add(string name, double[] row) => Add(name, new[] { row });

    public NamedArrays Add(string name, double number) => Add(name, new[] { number });

    /// <summary>Adds every entry of a part under "prefix.name".</summary>
    public NamedArrays Add(string prefix, NamedArrays part)
    {
        foreach (var (name, rows) in part.entries)
        {
            Add($"{prefix}.{name}", rows);
        }

        return this;
    }

    /// <summary>Adds a number that may be unknown, as a row that may be empty.</summary>
    public NamedArrays AddOptional(string name, double? number) => Add(name, number is { } known ? [known] : Array.Empty<double>());

    /// <summary>Adds a list of parts, none of them empty, under "prefix.0", "prefix.1" and so on.</summary>
    public NamedArrays AddParts(string prefix, IEnumerable<NamedArrays> parts) =>
        parts.Index().Aggregate(this, (arrays, part) => arrays.Add($"{prefix}.{part.Index}", part.Item));

    public IReadOnlyList<double[]> Rows(string name) =>
        entries.GetValueOrDefault(name) ?? throw new JobFailedException($"The stored state has no array '{name}'. Run the job again.");

    public double[] Row(string name) => Rows(name)[0];

    public double Number(string name) => Row(name)[0];

    public double? OptionalNumber(string name) => Row(name) is [var number] ? number : null;

    public IEnumerable<NamedArrays> Parts(string prefix) =>
        Enumerable.Range(0, int.MaxValue).Select(index => Part($"{prefix}.{index}")).TakeWhile(part => part.Names.Any());

    /// <summary>The entries that were added under this prefix.</summary>
    public NamedArrays Part(string prefix)
    {
        var part = new NamedArrays();
        foreach (var (name, rows) in entries.Where(entry => entry.Key.StartsWith($"{prefix}.", StringComparison.Ordinal)))
        {
            part.Add(name[(prefix.Length + 1)..], rows);
        }

        return part;
    }
}
