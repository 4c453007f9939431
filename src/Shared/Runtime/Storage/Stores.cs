using Wavemend.Runtime.Configuration;

namespace Wavemend.Runtime.Storage;

/// <summary>The kinds of store that the settings can name.</summary>
internal static class Stores
{
    /// <summary>What <see cref="Open"/> takes, in words for the user.</summary>
    public const string Locations = "a folder, or s3://bucket/prefix";

    /// <summary>For commands that can do without a store.</summary>
    public static IStore? OpenIfSet(Settings settings) => settings.Store is null ? null : Open(settings);

    /// <summary>For commands that report on a store. A misspelt folder must not be made, and pass for an empty store.</summary>
    public static IStore OpenExisting(Settings settings) => Open(settings) switch
    {
        FolderStore when !Directory.Exists(settings.Store) =>
            throw new InvalidInputException("store", $"there is no folder {settings.Store}", "Give the one that the workers use."),
        var store => store,
    };

    /// <summary>The store that the settings name. Opening it touches nothing.</summary>
    public static IStore Open(Settings settings) => settings.Store switch
    {
        null or "" => throw Settings.Missing("store"),
        var location when location.StartsWith(S3Store.Scheme, StringComparison.Ordinal) =>
            new S3Store(location, settings.S3, settings.Folder),
        var location when location.Contains("://", StringComparison.Ordinal) =>
            throw new InvalidInputException("store", "there is no store of that kind", $"Give {Locations}."),
        var folder => new FolderStore(folder),
    };
}
