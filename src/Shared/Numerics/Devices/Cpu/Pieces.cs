namespace Wavemend.Numerics.Devices.Cpu;

/// <summary>Cuts work into pieces by its shape alone, so that no sum depends on the number of threads.</summary>
internal static class Pieces
{
    /// <summary>About 30 µs of arithmetic: less is not worth waking a thread for.</summary>
    private const long ThreadedOperations = 1 << 19;

    public static int Count(int length, int size) => (length + size - 1) / size;

    /// <param name="operations">Roughly how many multiplications all the pieces take together.</param>
    public static void Run(int count, long operations, Action<int> piece)
    {
        if (count > 1 && operations >= ThreadedOperations)
        {
            Threads.For(count, piece);
            return;
        }

        for (var i = 0; i < count; i++)
        {
            piece(i);
        }
    }
}
