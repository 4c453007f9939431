namespace Wavemend.Cli.Results;

/// <summary>Words that the terminal, the plot and the report share.</summary>
internal static class Wording
{
    public static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    /// <summary>Only a trusted correction may claim to have removed a bias.</summary>
    public static string BiasName(Verdict verdict) => verdict == Verdict.Trusted ? "bias removed" : "posterior moved";

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";
}
