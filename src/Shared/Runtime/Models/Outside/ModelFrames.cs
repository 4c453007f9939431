using System.Buffers.Binary;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>Messages on a model's pipes: each is a mark, its length as eight little-endian bytes, and an Arrow stream.</summary>
/// <param name="printed">Receives what comes between messages. The mark lets a model print there, as libraries do when they load.</param>
internal sealed class ModelFrames(Stream calls, Stream answers, Action<byte> printed) : IDisposable
{
    /// <summary>Room for three channels of 40 million samples, and still one array.</summary>
    private const int MaxBytes = 1 << 30;

    private const int HeaderBytes = 16;

    private readonly BufferedStream answers = new(answers);
    private byte[] buffer = [];

    /// <summary>As in PNG, no text begins with this byte, and a pipe that rewrites line ends spoils the mark first.</summary>
    private static ReadOnlySpan<byte> Mark => [0x89, (byte)'W', (byte)'M', (byte)'E', (byte)'N', (byte)'D', (byte)'\r', (byte)'\n'];

    public void Write(ReadOnlySpan<byte> message)
    {
        var frame = new byte[HeaderBytes + message.Length];
        Mark.CopyTo(frame);
        BinaryPrimitives.WriteInt64LittleEndian(frame.AsSpan(Mark.Length), message.Length);
        message.CopyTo(frame.AsSpan(HeaderBytes));
        calls.Write(frame);
        calls.Flush();
    }

    /// <summary>The next message. Its bytes are overwritten by the one after.</summary>
    /// <exception cref="EndOfStreamException">The model closed its output.</exception>
    /// <exception cref="InvalidDataException">The length cannot be true.</exception>
    public ReadOnlyMemory<byte> Read()
    {
        SkipToMark();
        Span<byte> field = stackalloc byte[sizeof(ulong)];
        answers.ReadExactly(field);
        var length = BinaryPrimitives.ReadUInt64LittleEndian(field);
        if (length > MaxBytes)
        {
            throw new InvalidDataException($"announced a message of {length} bytes, and the limit is {MaxBytes}");
        }

        if (buffer.Length < (int)length)
        {
            buffer = GC.AllocateUninitializedArray<byte>((int)length);
        }

        answers.ReadExactly(buffer, 0, (int)length);
        return buffer.AsMemory(0, (int)length);
    }

    /// <summary>Closes both pipes, which tells the model to exit.</summary>
    public void Dispose()
    {
        calls.Dispose();
        answers.Dispose();
    }

    private void SkipToMark()
    {
        for (var matched = 0; matched < Mark.Length;)
        {
            var next = answers.ReadByte() is >= 0 and var value ? (byte)value : throw new EndOfStreamException();
            if (next != Mark[matched])
            {
                // No byte occurs twice in the mark, so a false start can only be followed by a new one.
                foreach (var held in Mark[..matched])
                {
                    printed(held);
                }

                matched = 0;
            }

            if (next == Mark[matched])
            {
                matched++;
            }
            else
            {
                printed(next);
            }
        }
    }
}
