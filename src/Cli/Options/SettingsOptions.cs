using System.CommandLine;
using System.ComponentModel;
using System.Reflection;
using Wavemend.Runtime.Configuration;

namespace Wavemend.Cli.Options;

/// <summary>
/// The options by which a command takes <see cref="Settings"/>: <c>--config</c>, <c>--set</c>, and flags for the usual ones.
/// </summary>
internal sealed class SettingsOptions
{
    private readonly Option<string> config = new("--config") { Description = "A JSON file of settings.", HelpName = "file" };

    private readonly Option<string[]> assignments =
        new("--set") { Description = "Any setting, with dots between its levels. May be repeated.", HelpName = "name=value" };

    private readonly Dictionary<string, Option<string>> flags;

    /// <summary>Adds the options to a command.</summary>
    /// <param name="flagged">The settings that get a flag of their own, such as <c>store</c>.</param>
    public SettingsOptions(Command command, params string[] flagged)
    {
        flags = flagged.ToDictionary(
            name => name, name => new Option<string>($"--{name.Replace('_', '-')}") { Description = Describe(name) });
        foreach (var option in flags.Values.Append<Option>(config).Append(assignments))
        {
            command.Options.Add(option);
        }
    }

    /// <exception cref="InvalidInputException">A setting is unknown or has a value that is not allowed.</exception>
    public Settings Read(ParseResult line)
    {
        var given =
            from flag in flags
            let value = line.GetValue(flag.Value)
            where value is not null
            select KeyValuePair.Create(flag.Key, value);
        return SettingsReader.Read(line.GetValue(config), (line.GetValue(assignments) ?? []).Select(Split).Concat(given));
    }

    private static KeyValuePair<string, string> Split(string assignment) => assignment.Split('=', 2) is [var name, var value]
        ? KeyValuePair.Create(name, value)
        : throw new InvalidInputException("--set", "it has no '='", "Write --set name=value.");

    private static string Describe(string name) =>
        SettingsTree.Properties.Single(setting => setting.Name == name).Property.GetCustomAttribute<DescriptionAttribute>()!.Description;
}
