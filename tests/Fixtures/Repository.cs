namespace Wavemend.Fixtures;

/// <summary>Paths in the checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathTo(string relative) => Path.Combine(Root, relative);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Streaming.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
