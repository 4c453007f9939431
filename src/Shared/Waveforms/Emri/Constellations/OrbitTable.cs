using System.Text.Json;

namespace Wavemend.Waveforms.Emri.Constellations;

/// <summary>Positions of the three spacecraft at rising times: the form in which orbits travel, inside a candidate.</summary>
/// <param name="Metres">For each spacecraft and time, from the Sun along ecliptic axes.</param>
internal sealed record OrbitTable(double[] TimeSeconds, Direction[][] Metres)
{
    /// <summary>The least that a not-a-knot spline takes.</summary>
    public const int FewestRows = 4;

    /// <summary>No spacecraft is farther from the Sun than this, so that the model can bound its delays.</summary>
    public const double FarthestSeconds = 1.15 * Seconds.PerAstronomicalUnit;

    private const string Time = "time_s";
    private const double NearestSeconds = 0.85 * Seconds.PerAstronomicalUnit;
    private const double ShortestArmMetres = 1e9, LongestArmMetres = 3.2e9;

    /// <summary>Between rows this far apart, a spline is off by 0.01 light-seconds: a thousandth of a radian at 15 mHz.</summary>
    private const double LongestStepDays = 12;

    /// <summary>LISA keeps within 0.01 rad of the ecliptic. Equatorial axes put it up to 0.4 rad away.</summary>
    private const double HighestLatitude = 0.03;

    public static IReadOnlyList<string> ColumnNames { get; } =
        [Time, .. from spacecraft in "123" from axis in "xyz" select $"{axis}{spacecraft}_m"];

    /// <summary>The table of these columns, which are in the order of <see cref="ColumnNames"/>. It is not yet checked.</summary>
    public static OrbitTable Of(IReadOnlyList<double[]> columns)
    {
        Direction[] Track(int x) => [.. columns[x].Select((value, row) => new Direction(value, columns[x + 1][row], columns[x + 2][row]))];
        return new(columns[0], [Track(1), Track(4), Track(7)]);
    }

    /// <summary>Reads an object with an array for each column.</summary>
    /// <exception cref="InvalidInputException">It is no table of LISA's orbits.</exception>
    public static OrbitTable Read(JsonElement json, string field)
    {
        var fix = $"Give an object with the arrays {string.Join(", ", ColumnNames)}, all of one length, or a file with --orbits.";
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new InvalidInputException(field, "it is neither \"equal-arm\" nor a table, and a candidate cannot name a file", fix);
        }

        double[] Column(string name) => json.TryGetProperty(name, out var array) && array.ValueKind == JsonValueKind.Array
            && array.EnumerateArray().All(cell => cell.ValueKind == JsonValueKind.Number)
                ? [.. array.EnumerateArray().Select(cell => cell.TryGetDouble(out var value) ? value : double.NaN)]
                : throw new InvalidInputException($"{field}.{name}", "it is missing, or is not an array of numbers", fix);

        var columns = ColumnNames.Select(Column).ToList();
        if (json.EnumerateObject().Count() > columns.Count || columns.Exists(column => column.Length != columns[0].Length))
        {
            throw new InvalidInputException(field, "it has other fields, or its arrays differ in length", fix);
        }

        var table = Of(columns);
        table.Check(field);
        return table;
    }

    public OrbitTable Moved(Func<Direction, Direction> move) =>
        this with { Metres = [.. Metres.Select(track => track.Select(move).ToArray())] };

    /// <summary>The first row, the last, and between them those that come at least a step after the one that was kept before.</summary>
    public OrbitTable Thinned(double stepSeconds)
    {
        // A short table keeps rows enough for a spline.
        stepSeconds = Math.Min(stepSeconds, (TimeSeconds[^1] - TimeSeconds[0]) / (2 * FewestRows));
        List<int> rows = [0];
        for (var row = 1; row < TimeSeconds.Length; row++)
        {
            if (TimeSeconds[row] - TimeSeconds[rows[^1]] >= stepSeconds || row == TimeSeconds.Length - 1)
            {
                rows.Add(row);
            }
        }

        return new([.. rows.Select(row => TimeSeconds[row])], [.. Metres.Select(track => rows.Select(row => track[row]).ToArray())]);
    }

    public JsonElement ToJson() => JsonSerializer.SerializeToElement(Columns().ToDictionary());

    /// <exception cref="InvalidInputException">The rows are not those of LISA's orbits, in the units and axes that are needed.</exception>
    public void Check(string field)
    {
        if (TimeSeconds.Length < FewestRows)
        {
            throw new InvalidInputException(field, $"it has {TimeSeconds.Length} rows", $"Give at least {FewestRows}.");
        }

        foreach (var (name, column) in Columns())
        {
            if (column.ToList().FindIndex(value => !double.IsFinite(value)) is >= 0 and var row)
            {
                throw new InvalidInputException(field, $"{name} has no finite number in row {row + 1}", "Give one, or remove the row.");
            }
        }

        for (var row = 0; row < TimeSeconds.Length; row++)
        {
            if ((row == 0 ? null : FaultOfStep(row)) is { } step)
            {
                throw new InvalidInputException(field, step, "Give rising times in seconds. A row a day is enough.");
            }

            CheckPositions(field, row);
        }
    }

    private IEnumerable<(string Name, IEnumerable<double> Values)> Columns() => ColumnNames.Zip(
        Metres.SelectMany(track => new[] { track.Select(p => p.X), track.Select(p => p.Y), track.Select(p => p.Z) }).Prepend(TimeSeconds));

    private string? FaultOfStep(int row) => (TimeSeconds[row] - TimeSeconds[row - 1]) switch
    {
        > LongestStepDays * Seconds.PerDay =>
            $"its rows at {TimeSeconds[row - 1]} and {TimeSeconds[row]} s are over {LongestStepDays} days apart",
        > 0 => FaultOfSpeed(row),
        _ => $"its time goes from {TimeSeconds[row - 1]} to {TimeSeconds[row]} s",
    };

    /// <summary>An orbit at 1 au is run at 30 km/s, so another speed tells of times in another unit.</summary>
    private string? FaultOfSpeed(int row)
    {
        var speed = (Metres[0][row] - Metres[0][row - 1]).Length / (TimeSeconds[row] - TimeSeconds[row - 1]);
        return speed > 1e5 ? $"spacecraft 1 moves at {speed:G3} m/s before {TimeSeconds[row]} s, where LISA has 3e4" : null;
    }

    private void CheckPositions(string field, int row)
    {
        const string InMetres = "Give positions in metres from the Sun.";
        for (var spacecraft = 0; spacecraft < Metres.Length; spacecraft++)
        {
            var (position, where) = (Metres[spacecraft][row], $"at {TimeSeconds[row]} s, spacecraft {spacecraft + 1} is");
            if (position.Length * Seconds.PerMetre is not (>= NearestSeconds and <= FarthestSeconds))
            {
                throw new InvalidInputException(field, $"{where} {position.Length:G4} m from the Sun, and not about 1.5e11", InMetres);
            }

            var arm = (position - Metres[(spacecraft + 1) % Metres.Length][row]).Length;
            if (arm is not (>= ShortestArmMetres and <= LongestArmMetres))
            {
                throw new InvalidInputException(field, $"{where} {arm:G4} m from the next, and not about 2.5e9", InMetres);
            }

            if (Math.Abs(position.Z) > HighestLatitude * position.Length)
            {
                throw new InvalidInputException(
                    field,
                    $"{where} {position.Z:G4} m off the ecliptic, so the axes seem to be equatorial",
                    "Give ecliptic positions: turn (y, z) into (y cos ε + z sin ε, z cos ε − y sin ε), with ε = 84381.406 arcseconds.");
            }
        }
    }
}
