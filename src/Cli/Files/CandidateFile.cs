using System.Text;
using Wavemend.Contracts.Candidates;

namespace Wavemend.Cli.Files;

internal static class CandidateFile
{
    /// <summary>Windows PowerShell saves text as UTF-16, which its byte-order mark tells.</summary>
    public static Candidate Read(Stream stream)
    {
        var bytes = InputFile.AllBytes(stream, CandidateReader.FileBytes);
        var wide = Array.Find([Encoding.Unicode, Encoding.BigEndianUnicode], encoding => bytes.StartsWith(encoding.Preamble));
        return CandidateReader.Read(wide is null ? bytes : Encoding.Convert(wide, Encoding.UTF8, bytes), CandidateReader.FileBytes);
    }
}
