using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Wavemend.Runtime.Storage;

/// <summary>
/// A place in a store: names joined by slashes. A name has lower-case letters, digits and hyphens, with single dots between them,
/// so a key means the same on every file system and cannot leave the store's root.
/// </summary>
internal sealed partial record StoreKey
{
    /// <summary>128 bits: no two texts will ever share a name.</summary>
    private const int HashDigits = 32;

    private readonly string path;

    public StoreKey(string path) =>
        this.path = Pattern().IsMatch(path) ? path : throw new ArgumentException($"'{path}' is not a store key.", nameof(path));

    /// <summary>The last of its names.</summary>
    public string Name => path[(path.LastIndexOf('/') + 1)..];

    /// <summary>All but the last of its names. Only a key of several has one.</summary>
    public StoreKey Parent() => new(path[..path.LastIndexOf('/')]);

    public static StoreKey operator /(StoreKey parent, string child) => new($"{parent}/{child}");

    public static bool TryParse(string path, [NotNullWhen(true)] out StoreKey? key)
    {
        key = Pattern().IsMatch(path) ? new StoreKey(path) : null;
        return key is not null;
    }

    /// <summary>A name that stands for any text, such as one that a user chose.</summary>
    public static string NameFor(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..HashDigits];

    /// <summary>The Arrow object with this number below the key. Such keys sort by number.</summary>
    public StoreKey Numbered(int number) => this / string.Create(CultureInfo.InvariantCulture, $"{number:D6}.arrows");

    /// <summary>The reverse of <see cref="Numbered"/>. Null for any other key.</summary>
    public int? NumberIn(StoreKey parent) =>
        int.TryParse(Name.Split('.')[0], CultureInfo.InvariantCulture, out var number) && this == parent.Numbered(number) ? number : null;

    public bool IsBelow(StoreKey parent) => path.StartsWith($"{parent}/", StringComparison.Ordinal);

    public override string ToString() => path;

    [GeneratedRegex(@"\A(?=.{1,240}\z)[a-z0-9-]+([./][a-z0-9-]+)*\z")]
    private static partial Regex Pattern();
}
