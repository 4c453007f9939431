using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Wavemend.Runtime.Configuration;

/// <summary>Gathers <see cref="Settings"/> from a JSON file, then the environment, then flags. A later source wins.</summary>
internal static partial class SettingsReader
{
    public const string Prefix = "WAVEMEND_";

    private const string FileVariable = $"{Prefix}CONFIG";

    private static readonly JsonDocumentOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, AllowDuplicateProperties = false };

    /// <param name="file">Null takes <c>WAVEMEND_CONFIG</c>, if that is set.</param>
    /// <param name="flags">Each is a name, with dots between its levels, and a value.</param>
    /// <param name="environment">Null takes this process's.</param>
    /// <exception cref="InvalidInputException">With every fault found.</exception>
    public static Settings Read(string? file, IEnumerable<KeyValuePair<string, string>> flags, IDictionary? environment = null)
    {
        environment ??= Environment.GetEnvironmentVariables();
        file ??= environment[FileVariable] as string;
        var tree = new SettingsTree(string.IsNullOrEmpty(file) ? [] : ReadFile(file));
        foreach (var name in environment.Keys.Cast<string>().Order(StringComparer.Ordinal))
        {
            if (environment[name] is string { Length: > 0 } value && IsSetting(name, value))
            {
                tree.Set(name, name[Prefix.Length..].ToLowerInvariant(), "__", value);
            }
        }

        foreach (var (name, value) in flags)
        {
            tree.Set(name, name, ".", value);
        }

        return tree.ToSettings() with { Folder = string.IsNullOrEmpty(file) ? "." : Path.GetDirectoryName(Path.GetFullPath(file))! };
    }

    private static bool IsSetting(string name, string value) =>
        name.StartsWith(Prefix, StringComparison.Ordinal) && name != FileVariable && !ServiceLink().IsMatch($"{name}={value}");

    private static JsonObject ReadFile(string file)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllText(file), documentOptions: Lenient) as JsonObject
                ?? throw new InvalidInputException("config", $"{file} does not hold a JSON object", "Put the settings between { and }.");
        }
        catch (JsonException fault)
        {
            // The parser's own message may quote a secret.
            throw new InvalidInputException(
                "config", $"{file} has broken JSON or a repeated name near line {fault.LineNumber + 1 ?? 1}", "Correct the file.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException("config", fault.Message.TrimEnd('.'), "Give the path of a JSON file.");
        }
    }

    /// <summary>What Kubernetes puts into every pod for a Service named wavemend or wavemend-something.</summary>
    [GeneratedRegex(@"\A\w*(_SERVICE_HOST=|_SERVICE_PORT\w*=|_PORT_\d+_(TCP|UDP|SCTP)\w*=|_PORT=(tcp|udp|sctp)://)")]
    private static partial Regex ServiceLink();
}
