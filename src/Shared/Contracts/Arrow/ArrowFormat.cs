namespace Wavemend.Contracts.Arrow;

/// <summary>What an Arrow stream holds, as its schema's metadata names it.</summary>
/// <param name="Version">The newest version that this release reads, and the one that it writes.</param>
internal sealed record ArrowFormat(string Kind, int Version)
{
    public const string KindKey = "wavemend.kind";
    public const string VersionKey = "wavemend.version";
}

/// <summary>A later release wrote this. Nothing is wrong with it, but only a later release can read it.</summary>
internal sealed class NewerFormatException(string what, int found, int known)
    : Exception($"{what} has version {found}, but this release reads up to version {known}. Upgrade Wavemend.");
