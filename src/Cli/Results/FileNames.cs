using System.Security.Cryptography;
using System.Text;

namespace Wavemend.Cli.Results;

/// <summary>Names of files and folders that are made from users' ids.</summary>
internal static class FileNames
{
    /// <summary>Leaves room for a hash and a suffix within the 143 bytes of the tightest common file system.</summary>
    private const int LongestKept = 100;

    /// <summary>
    /// The id itself if it is a harmless name. Otherwise its harmless characters and a hash, so that two ids never share a name.
    /// A name never starts with a dot or a hyphen, which would hide it or make it a flag.
    /// </summary>
    public static string For(string id)
    {
        static char Harmless(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '.' ? letter : '_';

        var kept = string.Concat(id.Take(LongestKept).Select(Harmless)).TrimStart('-', '.').TrimEnd('.');
        return kept == id && id != "" ? id : $"{kept}_{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(id)), 0, 6)}";
    }
}
