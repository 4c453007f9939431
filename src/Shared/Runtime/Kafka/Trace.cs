using System.Diagnostics;

namespace Wavemend.Runtime.Kafka;

/// <summary>The W3C header <c>traceparent</c>, which goes from a candidate's message to its result's.</summary>
internal static class Trace
{
    public const string Header = "traceparent";

    /// <summary>Null if the text is none, which the standard says to ignore.</summary>
    public static string? Valid(string? text) => ActivityContext.TryParse(text, traceState: null, out _) ? text : null;

    public static Dictionary<string, string> Headers(string? parent) => parent is null ? [] : new() { [Header] = parent };
}
