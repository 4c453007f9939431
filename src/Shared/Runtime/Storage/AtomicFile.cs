using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Wavemend.Runtime.Storage;

/// <summary>Creates files that are whole or absent, whatever crashes, and that only one of several writers gets to create.</summary>
internal static partial class AtomicFile
{
    public const string LinksNeeded = "A store's folder needs a file system with hard links, such as ext4 or NFS.";

    /// <summary>No write takes this long, so a draft of this age belongs to a process that was killed.</summary>
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromHours(6);

    /// <summary>False if the file exists.</summary>
    /// <param name="scratch">A folder on the same volume.</param>
    /// <param name="hasRivals">Whether another writer may want the same name. Only a hard link then settles who gets it.</param>
    public static bool TryCreate(string path, Action<Stream> write, string scratch, bool hasRivals)
    {
        var draft = NewDraft(scratch);
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!);

            if (OperatingSystem.IsWindows())
            {
                File.Move(draft, path, overwrite: false);
            }
            else if (LinkFault(draft, path) is { } cause)
            {
                if (hasRivals)
                {
                    throw new IOException($"{cause}. {LinksNeeded}");
                }

                // On Unix this looks and then renames, so two writers could both win.
                File.Move(draft, path, overwrite: false);
            }

            FlushFolder(folder.FullName);
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Why a folder that can be written cannot settle a race between two writers, as a clause. Null if it can.</summary>
    public static string? ProbeLinks(string scratch)
    {
        var (first, second) = (NewDraft(scratch), NewDraft(scratch));
        try
        {
            File.WriteAllBytes(first, []);
            return OperatingSystem.IsWindows() ? null : LinkFault(first, second);
        }
        finally
        {
            File.Delete(first);
            File.Delete(second);
        }
    }

    public static void RemoveAbandoned(string scratch)
    {
        foreach (var draft in new DirectoryInfo(scratch).GetFiles().Where(file => file.LastWriteTimeUtc < DateTime.UtcNow - AbandonedAfter))
        {
            draft.Delete();
        }
    }

    /// <summary>Opens a folder and closes it again. False if it cannot be opened, and on Windows.</summary>
    public static bool TryOpenFolder(string folder)
    {
        using var handle = OpenFolder(folder);
        return handle is not null;
    }

    private static string NewDraft(string scratch) => Path.Combine(scratch, Guid.NewGuid().ToString("N"));

    private static string? LinkFault(string existing, string added) =>
        Link(existing, added) == 0 ? null : $"it cannot make a hard link ({Marshal.GetLastPInvokeErrorMessage()})";

    /// <summary>Makes the new name outlast a power cut.</summary>
    private static void FlushFolder(string folder)
    {
        using var handle = OpenFolder(folder);
        if (handle is not null)
        {
            RandomAccess.FlushToDisk(handle);
        }
    }

    /// <summary>.NET itself refuses to open a folder.</summary>
    private static SafeFileHandle? OpenFolder(string folder) =>
        !OperatingSystem.IsWindows() && Open(folder, flags: 0) is >= 0 and var descriptor ? new(descriptor, ownsHandle: true) : null;

    [LibraryImport("libc", EntryPoint = "link", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string added);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
