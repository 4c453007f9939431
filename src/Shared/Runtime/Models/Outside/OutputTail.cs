using System.Text;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>The last lines that a model has printed. A model may print without limit, and this stays small.</summary>
internal sealed class OutputTail
{
    /// <summary>Enough for a traceback, and few enough for a result's reason.</summary>
    private const int KeptLines = 20;

    /// <summary>Only the start of a line is kept: Python follows a crash's traceback with one that would push all the others out.</summary>
    private const int LineLength = 300;

    private readonly Queue<byte[]> lines = [];
    private readonly List<byte> unfinished = [];

    /// <summary>The start of a model's text as indented lines, without the characters that steer a terminal.</summary>
    public static string Indent(string text) => string.Join(
        '\n',
        from line in text.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Take(KeptLines)
        select "  | " + string.Concat(line.Take(LineLength).Select(letter => char.IsControl(letter) ? ' ' : letter)));

    public void Add(byte value) => Add([value]);

    /// <summary>Reads the stream to its end, and closes it.</summary>
    public void Drain(Stream output)
    {
        using (output)
        {
            var chunk = new byte[1 << 14];
            while (output.Read(chunk) is > 0 and var count)
            {
                Add(chunk.AsSpan(0, count));
            }
        }
    }

    /// <summary>Lines to end a report with. Empty if the model printed nothing.</summary>
    public override string ToString()
    {
        lock (lines)
        {
            var last = lines.Append([.. unfinished]).Where(line => line.Length > 0).TakeLast(KeptLines);
            var text = Indent(string.Join('\n', last.Select(Encoding.UTF8.GetString)));
            return text.Length == 0 ? "" : $"\nIts output ended:\n{text}";
        }
    }

    private void Add(ReadOnlySpan<byte> bytes)
    {
        lock (lines)
        {
            foreach (var piece in bytes.SplitAny("\n\r"u8))
            {
                var followsLineEnd = piece.Start.Value > 0;
                if (followsLineEnd && unfinished.Count > 0)
                {
                    EndLine();
                }

                unfinished.AddRange(bytes[piece][..Math.Min(bytes[piece].Length, LineLength - unfinished.Count)]);
            }
        }
    }

    private void EndLine()
    {
        lines.Enqueue([.. unfinished]);
        unfinished.Clear();
        if (lines.Count > KeptLines)
        {
            lines.Dequeue();
        }
    }
}
