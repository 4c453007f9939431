using System.Text;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>The end of what a model has printed. A model may print without limit, and this stays small.</summary>
internal sealed class OutputTail
{
    /// <summary>About twenty lines: enough for a traceback, and short enough for a result's reason.</summary>
    private const int KeptBytes = 2000;

    private readonly Queue<byte> kept = new(KeptBytes + 1);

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
        lock (kept)
        {
            var text = Indent(Encoding.UTF8.GetString([.. kept]));
            return text.Length == 0 ? "" : $"\nIts output ended:\n{text}";
        }
    }

    /// <summary>A model's text as indented lines, cut short and without the characters that steer a terminal.</summary>
    public static string Indent(string text)
    {
        var lines = text[..Math.Min(text.Length, KeptBytes)].Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        return string.Join('\n', lines.Select(line => "  | " + string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c))));
    }

    private void Add(ReadOnlySpan<byte> bytes)
    {
        lock (kept)
        {
            foreach (var value in bytes[Math.Max(0, bytes.Length - KeptBytes)..])
            {
                kept.Enqueue(value);
                if (kept.Count > KeptBytes)
                {
                    kept.Dequeue();
                }
            }
        }
    }
}
