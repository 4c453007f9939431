using Wavemend.Contracts.Candidates;
using Wavemend.Faults;

namespace Wavemend.Contracts.Messages;

/// <summary>The form of <see cref="Candidate.JobId"/>.</summary>
internal static class JobIds
{
    private const int Digits = 32;

    public static bool IsValid(string text) => text.Length == Digits && text.All(char.IsAsciiHexDigitLower);

    public static string Checked(string text) => IsValid(text)
        ? text
        : throw new InvalidInputException("job", $"'{Quote.Short(text)}' is not a job's id", $"Give its {Digits} hexadecimal digits.");
}
