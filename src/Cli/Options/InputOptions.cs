using System.CommandLine;
using Wavemend.Cli.Files;
using Wavemend.Cli.Files.Mission;
using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;

namespace Wavemend.Cli.Options;

/// <summary>The options by which a command takes a data file and a candidate.</summary>
internal sealed class InputOptions
{
    private readonly Option<string[]> data;
    private readonly CandidateOptions candidate;
    private readonly Option<double?> start = NumberOption.Create("--start", "seconds", "Where the window starts, on the data's own clock.");
    private readonly Option<double?> duration = NumberOption.Create("--duration", "seconds", "How long the window is.");

    private readonly Option<double?> step =
        NumberOption.Create("--step", "seconds", "The longest step to which a Mojito file is decimated. The default follows the band.");

    private readonly Option<string> columns =
        new("--columns") { Description = "Names for the data's columns, such as time_s,I,II. A _ leaves one out.", HelpName = "names" };

    private readonly Option<string> observable =
        new("--observable") { Description = "What the data measure, such as strain or tdi2/fractional-frequency.", HelpName = "name" };

    /// <summary>Adds the options to a command.</summary>
    /// <param name="required">Whether both files must be given.</param>
    /// <param name="forJob">As for <see cref="CandidateOptions"/>.</param>
    public InputOptions(Command command, string dataFlag = "--data", bool required = true, bool forJob = true)
    {
        data = new(dataFlag)
        {
            Description = "The data: CSV, .npy, .npz, Arrow or HDF5. Repeat it for each detector; H1:FILE names a file's one channel.",
            HelpName = "file",
            Required = required,
        };
        command.Options.Add(data);
        candidate = new(command, required, forJob);
        foreach (var option in (Option[])[start, duration, step, columns, observable])
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Both files, for a command that requires them.</summary>
    public (DataTable Table, Candidate Candidate) Read(ParseResult line)
    {
        var (table, read) = ReadGiven(line);
        return (table!, read!);
    }

    /// <summary>Whichever files the line names.</summary>
    public (DataTable? Table, Candidate? Candidate) ReadGiven(ParseResult line)
    {
        var read = candidate.ReadWithoutCurves(line);
        var stretch = new Stretch(
            line.GetValue(start) ?? read?.Window?.StartSeconds, line.GetValue(duration) ?? read?.Window?.DurationSeconds);
        if (stretch.DurationSeconds <= 0)
        {
            throw new InvalidInputException(
                duration.Name, $"{stretch.DurationSeconds} is not allowed", "Give a number of seconds above 0.");
        }

        if (line.GetValue(step) <= 0)
        {
            throw new InvalidInputException(step.Name, $"{line.GetValue(step)} is not allowed", "Give a number of seconds above 0.");
        }

        var paths = Array.ConvertAll(line.GetValue(data) ?? [], NamedPath.Parse);
        var needed = (paths.Length > 1 && stretch.StartSeconds is null ? default : stretch) with
        {
            WithOrbits = read is not null && OrbitFile.AreWanted(read),

            // Files that are put on one grid need samples round the window, as an estimate does.
            Noise = paths.Length > 1 ? NoiseNeed.Estimate : candidate.GivesCurves(line) ? NoiseNeed.None : NeedOf(read),
            Decimation = new(line.GetValue(step), read?.Band?.HighHz, read?.Gaps ?? []),
        };
        var tables = new List<(string Field, DataTable Table)>();
        double? epoch = null;
        foreach (var path in paths)
        {
            var (file, field) = (FileTable.Read(path.Path, data.Name, needed), $"{data.Name} {path.Path}");
            epoch ??= file.EpochSeconds;
            if (file.EpochSeconds is { } origin && origin != epoch)
            {
                throw new InvalidInputException(
                    field, $"its epoch is {origin} s, and an earlier file's {epoch} s", "Give spectra of one stretch of time.");
            }

            tables.Add((field, ReadData(line, path, file, read)));
            read = file.Orbits is { } orbits ? OrbitFile.WithThoseOfData(read!, orbits) : read;
            read = file.Noise is { } own ? read! with { Noise = NoiseFile.Of(own, isAmplitude: false, field) } : read;
        }

        var table = tables.Count == 0 ? null : DataJoin.Of(tables);
        if (table?.Passband is var (low, high) && table.Rows > 1)
        {
            var (seconds, how) = (Axis.TypicalStep(DataLayout.Of(table).Axis), tables.Count > 1 ? "resampled" : "decimated");
            Notices.Say($"The data are {how} to a step of {seconds:G6} s. They are whole from {low:G3} to {high:G3} Hz.");
        }

        read = candidate.WithCurves(read, line, [.. tables.SelectMany(file => DataLayout.Of(file.Table).Channels)]);

        // On the wrong orbits a fit can be good, with the sky position turned by the constellation's error of longitude.
        if (read is not null && OrbitFile.AreWanted(read))
        {
            Notices.Say(OrbitFile.Assumption);
        }

        return (table, read is null || stretch == default ? read : read with { Window = Window(stretch, table) });
    }

    private static NoiseNeed NeedOf(Candidate? read) => read switch
    {
        { Noise: null } => NoiseNeed.OwnOrEstimate,
        { Noise: NamedNoise { Name: NamedNoise.Welch } } => NoiseNeed.Estimate,
        _ => NoiseNeed.None,
    };

    /// <summary>The data in the units that the flag names, or in those of the built-in model of TDI if the candidate names that.</summary>
    private DataTable ReadData(ParseResult line, NamedPath path, FileTable file, Candidate? read)
    {
        var names = line.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries);
        var table = path.Channel is null
            ? DataFile.Of(file, path.Path, data.Name, names)
            : DataFile.OfChannel(file, path, data.Name, names);
        table = LaserUnits.Convert(table, file.LaserHz, Observables.UnitsOf(line.GetValue(observable)));
        var declared = Observables.Agreed(observable.Name, [("the flag", line.GetValue(observable)), ("the file", table.Observable)]);
        var needed = read is not null && OrbitFile.NamesTdiModel(read) ? LaserUnits.Fractional : null;
        return LaserUnits.Convert(table with { Observable = declared }, file.LaserHz, needed);
    }

    /// <summary>What the flags leave open reaches to the end of the data.</summary>
    private static TimeWindow Window(Stretch stretch, DataTable? table)
    {
        if (stretch is ({ } from, { } length))
        {
            return new(from, length);
        }

        if (table is null || DataLayout.Of(table) is not { IsTimeSeries: true, Axis: { Length: > 1 } times })
        {
            throw new InvalidInputException(
                "window", "there is no time series to take it from", "Give a time series, or leave out --start and --duration.");
        }

        Axis.CheckRising(DataLayout.Time, times);
        var first = stretch.StartSeconds ?? times[0];
        return new(first, stretch.DurationSeconds ?? Math.Max(0, times[^1] - first) + Axis.TypicalStep(times));
    }
}
