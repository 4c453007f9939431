using System.IO.Hashing;
using Wavemend.Contracts;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Messages;

public class SchemaTests
{
    public static TheoryData<string> Kinds => [.. Examples.ByKind.Keys];

    /// <summary>A sample never changes. For a new version, this test leaves the new one in the test's output folder.</summary>
    [Theory, MemberData(nameof(Kinds))]
    public void Samples_OfEveryVersion_AreReadAsTheCodeWritesThem(string kind)
    {
        var (document, rewrite) = Examples.ByKind[kind];
        byte[] Sample(int version) => File.ReadAllBytes(Repository.PathTo($"schemas/samples/{kind}.v{version}.arrows"));
        File.WriteAllBytes(Path.Combine(AppContext.BaseDirectory, $"{kind}.v{document.Format.Version}.arrows"), document.ToBytes());

        var newest = Examples.ByKind[kind];
        Assert.All(
            Enumerable.Range(1, document.Format.Version),
            version => Assert.Equal((version == 1 ? newest.First ?? document : document).ToBytes(), rewrite(Sample(version)).ToBytes()));
        ArrowTable sample = ArrowTable.Read(Sample(document.Format.Version)), written = ArrowTable.Read(document.ToBytes());
        Assert.Equal(sample.Names, written.Names);
        Assert.Equal(sample.Metadata, written.Metadata);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Manual_NamesEveryColumnAndMetadataKey(string kind)
    {
        var manual = File.ReadAllText(Repository.PathTo("schemas/README.md"));
        var entry = Topic.All.Any(topic => topic.Format.Kind == kind)
            ? manual.Split("\n## ").Single(section => section.StartsWith($"`{kind}`", StringComparison.Ordinal))
            : manual.Split('\n').Single(line => line.StartsWith($"| `{kind}`", StringComparison.Ordinal));
        var table = ArrowTable.Read(Examples.ByKind[kind].Document.ToBytes());

        var names = table.Names.Concat(table.Metadata.Keys).Except([ArrowFormat.KindKey, ArrowFormat.VersionKey]);
        Assert.All(names, name => Assert.Contains($"`{name}`", entry));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Reader_OfSeededMutations_RefusesOrReadsWithLittleMemory(string kind)
    {
        var (document, rewrite) = Examples.ByKind[kind];
        var (original, random, refused) = (document.ToBytes(), new Random(7), 0);
        rewrite(original);
        for (var trial = 0; trial < 1500; trial++)
        {
            var (bytes, before) = (Mutated(original, random), GC.GetAllocatedBytesForCurrentThread());
            try
            {
                rewrite(bytes);
            }
            catch (Exception fault) when (fault is InvalidInputException or NewerFormatException)
            {
                refused++;
            }

            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 1_000_000, $"Trial {trial} took over a megabyte.");
        }

        Assert.InRange(refused, 500, 1499);
    }

    [Fact]
    public void Segments_OfTheWidestTable_EachFitAMessageAndJoinAgain()
    {
        var channels = Enumerable.Range(0, Limits.Channels).Select(c => $"{c}".PadLeft(Limits.NameLength - 4, '語'));
        var names = channels.SelectMany(_ => new[] { "_re", "_im", "_psd" }, string.Concat).Append("frequency_hz");
        var table = new DataTable([.. names.Select(name => new DataColumn(name, [.. Enumerable.Range(1, 4590).Select(k => 1.0 * k)]))]);

        var messages = Segment.Split(new('語', Limits.NameLength), table, grows: false)
            .Select(part => Segment.Write(part).ToBytes())
            .ToList();

        Assert.All(messages, message => Assert.InRange(message.Length, 850_000, Limits.MessageBytes));
        Assert.Equal(table.Sha256(), DataTable.Concatenate(messages.ConvertAll(message => Segment.Read(message).Table)).Sha256());
    }

    [Fact]
    public void Result_WithAHugeReason_StillFitsAMessage()
    {
        var message = ResultMessage.Read(Examples.ByKind["result"].Document.ToBytes());

        var sent = (message with { Result = message.Result with { Reason = new('x', 2_000_000) } }).Thinned(message.Whole);

        Assert.InRange(sent.Length, 0, Limits.MessageBytes);
        Assert.Equal(message.Whole, ResultMessage.Read(sent).Whole);
    }

    [Fact]
    public void Seal_IsTheDocumentedChecksum()
    {
        var document = Examples.ByKind["note"].Document;
        var checksum = new XxHash3(seed: (long)XxHash3.HashToUInt64("a/b.arrows"u8));
        checksum.Append(document.ToBytes());

        Assert.Equal([.. document.ToBytes(), .. checksum.GetCurrentHash()], SealedObjects.Seal(new("a/b.arrows"), document).ToArray());
    }

    /// <summary>Cuts the bytes, flips some, or writes a length or offset of the kind that breaks readers.</summary>
    private static byte[] Mutated(byte[] original, Random random)
    {
        int[] numbers = [0, 1, -1, -4, -8, -24, 255, 1 << 16, 1 << 24, 1 << 28, int.MaxValue, int.MinValue];
        var bytes = random.Next(10) == 0 ? original[..random.Next(4, original.Length)] : [.. original];
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            if (random.Next(2) == 0)
            {
                bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            }
            else
            {
                BitConverter.TryWriteBytes(bytes.AsSpan(4 * random.Next(bytes.Length / 4)), numbers[random.Next(numbers.Length)]);
            }
        }

        return bytes;
    }
}
