namespace Wavemend.Outside.Tests;

/// <summary>What .ci/run provides to these tests. Anything missing fails the test: none of them skips.</summary>
internal static class Installed
{
    /// <summary>A file that the script .ci/tools/NAME installed, such as <c>Tool("python", "bin/python")</c>.</summary>
    public static string Tool(string name, string relative) => Path.Combine(Variable("CI_TOOLS"), name, relative);

    /// <summary>A file that may not be copied into the repository. Its test must carry <see cref="NeedsOutsideDataAttribute"/>.</summary>
    public static string OutsideData(string relative) => Path.Combine(Variable("CI_OUTSIDE_DATA"), relative);

    private static string Variable(string name) =>
        Environment.GetEnvironmentVariable(name)
            ?? throw new InvalidOperationException($"{name} is not set. Run these tests through .ci/run.");
}
