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

    public IReadOnlyList<double[]> Rows(string name) =>
        entries.GetValueOrDefault(name) ?? throw new JobFailedException($"The stored state has no array '{name}'. Run the job again.");

    public double[] Row(string name) => Rows(name)[0];

    public double Number(string name) => Row(name)[0];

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
