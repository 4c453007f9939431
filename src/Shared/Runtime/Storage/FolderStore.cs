namespace Wavemend.Runtime.Storage;

/// <summary>A store in a folder, with one file for each object. The folder is made on first use.</summary>
/// <param name="isShared">
/// Whether several workers may write the same object. Without hard links a shared store can be read, but refuses every write.
/// </param>
internal sealed class FolderStore(string folder, bool isShared = true) : IStore
{
    private readonly string root = Path.GetFullPath(folder);
    private volatile bool opened;

    /// <summary>Holds files while they are written. It also marks the root: a mount point whose volume has gone lacks it.</summary>
    private string Scratch => Path.Combine(root, ".writing");

    public ReadOnlyMemory<byte> Add(StoreKey key, ReadOnlyMemory<byte> bytes) =>
        TryAdd(key, file => file.Write(bytes.Span)) ? bytes : Reach(() => File.ReadAllBytes(PathOf(key)));

    /// <summary>Adds an object that need not be in memory as a whole. False if the key is taken.</summary>
    /// <param name="write">Given a stream that can also seek and read.</param>
    public bool TryAdd(StoreKey key, Action<Stream> write) => Reach(() => AtomicFile.TryCreate(PathOf(key), write, Scratch, isShared));

    public byte[]? Read(StoreKey key) => Reach(() => UnlessMissing(key, () => File.ReadAllBytes(PathOf(key))));

    // File.Exists would answer "no" for a file that it cannot reach.
    public bool Contains(StoreKey key) => Reach(() => UnlessMissing<bool?>(key, () => File.GetAttributes(PathOf(key)) != 0) ?? false);

    public IReadOnlyList<StoreEntry> List(StoreKey prefix) => Reach<IReadOnlyList<StoreEntry>>(() =>
    {
        var everything = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
        var files = UnlessMissing(prefix, () => new DirectoryInfo(PathOf(prefix)).GetFiles("*", everything)) ?? [];
        return [.. files.Select(EntryOf).OfType<StoreEntry>().OrderBy(entry => entry.Key.ToString(), StringComparer.Ordinal)];
    });

    public void Delete(StoreKey key) => Reach(() => UnlessMissing(key, () =>
    {
        File.Delete(PathOf(key));
        return key;
    }));

    /// <summary>For a worker's start. A store that is away passes, because workers wait for it, and is judged at each write.</summary>
    /// <exception cref="InvalidInputException">The file system has no hard links.</exception>
    public void RequireHardLinks()
    {
        try
        {
            if (Reach(() => AtomicFile.ProbeLinks(Scratch)) is { } cause)
            {
                throw new InvalidInputException($"store {root}", cause, $"{AtomicFile.LinksNeeded} Move the store, or use S3.");
            }
        }
        catch (StoreUnavailableException)
        {
            // The worker reports this itself, and is unready meanwhile.
        }
    }

    public void Dispose()
    {
    }

    private string PathOf(StoreKey key) => Path.Combine(root, key.ToString());

    /// <summary>Null for a file that is not ours, or that was deleted after it was listed.</summary>
    private StoreEntry? EntryOf(FileInfo file) =>
        StoreKey.TryParse(Path.GetRelativePath(root, file.FullName).Replace(Path.DirectorySeparatorChar, '/'), out var key) && file.Exists
            ? new StoreEntry(key, file.Length, file.LastWriteTimeUtc)
            : null;

    /// <summary>Looks twice, so that a folder that came back just after the first look does not seem to lack the file.</summary>
    private T? UnlessMissing<T>(StoreKey key, Func<T> look)
    {
        for (var attempt = 0; attempt < 2; attempt++)
        {
            try
            {
                return look();
            }
            catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
            {
                RequireRoot();
                if (attempt == 0 && isShared)
                {
                    Reopen(key);
                }
            }
        }

        return default;
    }

    /// <summary>
    /// NFS remembers for a minute that a name was missing. Opening a folder has it ask the server whether that has changed.
    /// </summary>
    private void Reopen(StoreKey key)
    {
        var path = root;
        foreach (var name in key.ToString().Split('/'))
        {
            if (!AtomicFile.TryOpenFolder(path))
            {
                return;
            }

            path = Path.Combine(path, name);
        }
    }

    private T Reach<T>(Func<T> operation)
    {
        try
        {
            if (!opened)
            {
                Directory.CreateDirectory(Scratch);
                AtomicFile.RemoveAbandoned(Scratch);
                opened = true;
            }

            var answer = operation();
            RequireRoot();
            return answer;
        }
        catch (Exception fault) when (fault is (IOException and not StoreUnavailableException) or UnauthorizedAccessException)
        {
            throw new StoreUnavailableException($"The store {root} cannot be used: {fault.Message}", fault);
        }
    }

    private void RequireRoot()
    {
        if (!Directory.Exists(Scratch))
        {
            throw new StoreUnavailableException($"The store {root} has gone. Mount it again.");
        }
    }
}
