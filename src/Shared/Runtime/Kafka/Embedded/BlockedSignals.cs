using System.Runtime.InteropServices;

namespace Wavemend.Runtime.Kafka.Embedded;

/// <summary>Starts native threads that no signal can interrupt. A new thread inherits the signal mask of the one that starts it.</summary>
internal static partial class BlockedSignals
{
    /// <summary>The size of glibc's <c>sigset_t</c>, which is the largest.</summary>
    private const int SetBytes = 128;

    /// <summary><c>SIG_SETMASK</c>.</summary>
    private static readonly int Replace = OperatingSystem.IsLinux() ? 2 : 3;

    public static T During<T>(Func<T> start)
    {
        if (OperatingSystem.IsWindows())
        {
            return start();
        }

        var (all, usual) = (new byte[SetBytes], new byte[SetBytes]);
        _ = Fill(all);
        _ = SetMask(Replace, all, usual);
        try
        {
            return start();
        }
        finally
        {
            _ = SetMask(Replace, usual, all);
        }
    }

    [LibraryImport("libc", EntryPoint = "sigfillset")]
    private static partial int Fill([Out] byte[] set);

    [LibraryImport("libc", EntryPoint = "pthread_sigmask")]
    private static partial int SetMask(int how, [In] byte[] set, [Out] byte[] previous);
}
