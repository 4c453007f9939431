using Wavemend.Cli.Terminal;

namespace Wavemend.Cli.Pipeline;

/// <summary>Lines for the user on standard error. They may quote what others sent.</summary>
internal static class Notices
{
    public static void Say(string text) => Console.Error.WriteLine(PlainText.Lines(text));
}
