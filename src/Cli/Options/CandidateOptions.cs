using System.CommandLine;
using System.CommandLine.Parsing;
using Wavemend.Cli.Files;
using Wavemend.Cli.Files.Mission;
using Wavemend.Cli.Pipeline;
using Wavemend.Contracts.Candidates;
using Wavemend.Inference;

namespace Wavemend.Cli.Options;

/// <summary>The option <c>--candidate</c>, and the flags that replace fields of its file.</summary>
internal sealed class CandidateOptions
{
    private readonly Option<string> file = Flag<string>("--candidate", "file", "The candidate, as JSON.");
    private readonly Option<string> recipe = Flag<string>("--recipe", "name", $"The method: {AnyOf(RecipeNames)}.");
    private readonly Option<long?> seed = Flag<long?>("--seed", "n", "The seed of all random numbers. The default is 0.");
    private readonly Option<int?> budget = Flag<int?>("--max-accurate-calls", "n", "The most calls of the accurate model.");
    private readonly Option<int?> samples = Flag<int?>("--samples", "n", "How many posterior samples. The default is 10000.");
    private readonly Option<double?> taper = NumberOption.Create("--taper", "share", "The share of the samples in a Tukey taper's ramps.");
    private readonly Option<string> channels = Flag<string>("--channels", "names", "The channels to use, such as A,E.");
    private readonly Option<string> noise = Flag<string>("--noise", "name", $"The noise: {AnyOf(NamedNoise.Names)}.");
    private readonly Option<string> orbits = Flag<string>("--orbits", "file", "The spacecraft's orbits: a table, or a Mojito file.");

    private readonly Option<string[]> psd =
        Flag<string[]>("--psd", "file", "A noise curve: Hz, and the one-sided power density. Repeat it for each detector, as H1:FILE.");

    private readonly Option<string[]> asd = Flag<string[]>("--asd", "file", "The same with the square root of that density.");

    private readonly Option<FrequencyBand?> band = new("--band")
    {
        Description = "The frequencies to use, in Hz.",
        HelpName = "low high",
        Arity = new(1, 2),
        AllowMultipleArgumentsPerToken = true,
        CustomParser = ParseBand,
    };

    /// <param name="forJob">Whether the command starts a job, and so takes a recipe, a budget and a count of samples.</param>
    public CandidateOptions(Command command, bool required = true, bool forJob = true)
    {
        file.Required = required;
        Option[] job = forJob ? [recipe, budget, samples] : [];
        foreach (var option in (Option[])[file, .. job, seed, band, taper, channels, noise, psd, asd, orbits])
        {
            command.Options.Add(option);
        }
    }

    private static string[] RecipeNames =>
        [.. Recipes.All.Select(one => one.Name == Recipes.Default ? $"{one.Name} (the default)" : one.Name)];

    /// <summary>The candidate with the flags applied, or null if the line names none.</summary>
    public Candidate? Read(ParseResult line) => WithCurves(ReadWithoutCurves(line), line, dataChannels: []);

    public bool GivesCurves(ParseResult line) => line.GetResult(psd) is not null || line.GetResult(asd) is not null;

    /// <summary>With the noise of <c>--psd</c> or <c>--asd</c>, if the line has one.</summary>
    /// <param name="dataChannels">In the order of the data's files.</param>
    public Candidate? WithCurves(Candidate? candidate, ParseResult line, IReadOnlyList<string> dataChannels)
    {
        var isAmplitude = line.GetResult(asd) is not null;
        var files = Array.ConvertAll(line.GetValue(isAmplitude ? asd : psd) ?? [], NamedPath.Parse);
        return files.Length == 0 ? candidate : candidate! with { Noise = NoiseJoin.Read(files, isAmplitude, dataChannels, Notices.Say) };
    }

    /// <summary>As <see cref="Read"/>, but for the noise curves, which may go by the order of the data.</summary>
    public Candidate? ReadWithoutCurves(ParseResult line)
    {
        if (line.GetValue(file) is not { } path)
        {
            Option[] flags = [recipe, seed, budget, samples, band, taper, channels, noise, psd, asd, orbits];
            return Array.Find(flags, flag => line.GetResult(flag) is not null) is { } idle
                ? throw new InvalidInputException(idle.Name, "it changes a candidate, and none is given", "Give it with --candidate.")
                : null;
        }

        if (new Option[] { noise, psd, asd }.Where(option => line.GetResult(option) is not null).ToList() is [var one, var other, ..])
        {
            throw new InvalidInputException(other.Name, $"{one.Name} already gives the noise", "Keep one of them.");
        }

        var stated = InputFile.Read(path, file.Name, CandidateFile.Read);
        var changed = stated with
        {
            Recipe = line.GetValue(recipe) ?? stated.Recipe,
            Seed = line.GetValue(seed) ?? stated.Seed,
            MaxAccurateCalls = line.GetValue(budget) ?? stated.MaxAccurateCalls,
            Samples = line.GetValue(samples) ?? stated.Samples,
            Band = line.GetValue(band) ?? stated.Band,
            Taper = line.GetValue(taper) ?? stated.Taper,
            Channels = line.GetValue(channels)?.Split(',', StringSplitOptions.TrimEntries) ?? stated.Channels,
            Noise = line.GetValue(noise) is { } name ? new NamedNoise(name) : stated.Noise,
        };

        // The flags pass the same checks as the file's fields.
        var candidate = CandidateReader.Read(changed.ToJson(), CandidateReader.FileBytes);
        return line.GetValue(orbits) is { } positions ? OrbitFile.Into(candidate, positions, orbits.Name) : candidate;
    }

    private static string AnyOf(IReadOnlyList<string> names) => $"{string.Join(", ", names.SkipLast(1))} or {names[^1]}";

    private static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static FrequencyBand? ParseBand(ArgumentResult result)
    {
        var words = result.Tokens.Select(token => token.Value).ToList();
        if ((words is [var both] ? [.. both.Split(',', ':')] : words).Select(NumberOption.Parse).ToList() is [{ } low, { } high])
        {
            return new(low, high);
        }

        result.AddError($"--band: '{string.Join(' ', words)}' is not two numbers. Give them in Hz, as in --band 0.003 0.008.");
        return null;
    }
}
