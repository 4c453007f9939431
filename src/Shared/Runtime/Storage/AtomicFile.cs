using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Wavemend.Runtime.Storage;

/// <summary>Creates files that are whole or absent, whatever crashes, and that only one of several writers gets to create.</summary>
internal static partial class AtomicFile
{
    /// <summary>No write takes this long, so a draft of this age belongs to a process that was killed.</summary>
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromHours(6);

    /// <summary>False if the file exists.</summary>
    /// <param name="scratch">A folder on the same volume.</param>
    public static bool TryCreate(string path, ReadOnlySpan<byte> bytes, string scratch)
    {
        var draft = Path.Combine(scratch, Guid.NewGuid().ToString("N"));
        try
        {
            using (var file = File.OpenHandle(draft, FileMode.CreateNew, FileAccess.Write))
            {
                RandomAccess.Write(file, bytes, fileOffset: 0);
                RandomAccess.FlushToDisk(file);
            }

            var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!);

            // On Unix, File.Move looks and then renames, so two writers can both win. It serves only where there are no hard links.
            if (OperatingSystem.IsWindows() || Link(draft, path) != 0)
            {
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

    public static void RemoveAbandoned(string scratch)
    {
        foreach (var draft in new DirectoryInfo(scratch).GetFiles().Where(file => file.LastWriteTimeUtc < DateTime.UtcNow - AbandonedAfter))
        {
            draft.Delete();
        }
    }

    /// <summary>Makes the new name outlast a power cut. .NET itself refuses to open a folder.</summary>
    private static void FlushFolder(string folder)
    {
        if (!OperatingSystem.IsWindows() && Open(folder, flags: 0) is >= 0 and var descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string added);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
