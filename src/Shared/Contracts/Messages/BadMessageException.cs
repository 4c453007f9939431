namespace Wavemend.Contracts.Messages;

/// <summary>A message can be read but makes no sense. It becomes a dead letter, and the job that it names is left alone.</summary>
internal sealed class BadMessageException(string reason) : Exception(reason);
