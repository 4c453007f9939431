using System.Collections.Immutable;
using System.CommandLine;
using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Faults;
using Wavemend.Runtime.Kafka;

namespace Wavemend.Cli.Options;

/// <summary>The flags by which a sender ranks a candidate, and recognises its result.</summary>
internal sealed class SenderOptions
{
    private readonly Option<int?> priority = new("--priority")
    {
        Description = $"From -{Limits.Priority} to {Limits.Priority}. A higher one goes first, and the default is 0.",
        HelpName = "n",
    };

    private readonly Option<string[]> labels = new("--label")
    {
        Description = "A label that comes back in the result. It may be repeated.",
        HelpName = "name=text",
    };

    private readonly Option<string> traceparent = new("--traceparent")
    {
        Description = "A W3C trace context, which the result's message gets as a header too.",
        HelpName = "value",
    };

    public SenderOptions(Command command) => Array.ForEach<Option>([priority, labels, traceparent], command.Options.Add);

    /// <summary>The result has still to pass the checks of a candidate's file.</summary>
    public Candidate? AddTo(Candidate? candidate, ParseResult line)
    {
        if (candidate is null)
        {
            return Array.Find<Option>([priority, labels], flag => line.GetResult(flag) is { Implicit: false }) is { } idle
                ? throw new InvalidInputException(idle.Name, "it changes a candidate, and none is given", "Give it with --candidate.")
                : null;
        }

        return candidate with
        {
            Priority = line.GetValue(priority) ?? candidate.Priority,
            Labels = candidate.Labels.ToImmutableDictionary().SetItems((line.GetValue(labels) ?? []).Select(ParseLabel)),
        };
    }

    public string? Traceparent(ParseResult line) => line.GetValue(traceparent) is not { } text ? null : Trace.Valid(text)
        ?? throw new InvalidInputException(
            traceparent.Name, $"'{Quote.Short(text)}' is no trace context", "Give 00-<32 hex digits>-<16 hex digits>-<2 hex digits>.");

    private KeyValuePair<string, string> ParseLabel(string text) => text.Split('=', 2) is [var name, var value]
        ? new(name, value)
        : throw new InvalidInputException(labels.Name, $"'{Quote.Short(text)}' has no '='", "Write it as in --label round=3.");
}
