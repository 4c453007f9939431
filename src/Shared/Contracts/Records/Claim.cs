namespace Wavemend.Contracts.Records;

/// <summary>A worker's claim on a message. It holds the message, so that another worker can go on once Kafka has let it go.</summary>
/// <param name="Worker">The process that claimed it.</param>
/// <param name="Sent">When the message was sent.</param>
internal sealed record Claim(
    string Worker, int Partition, long Offset, DateTimeOffset Sent, IReadOnlyDictionary<string, string> Headers, byte[] Value)
{
    public static readonly RecordFormat<Claim> Stored = new("claim", 1);
}
