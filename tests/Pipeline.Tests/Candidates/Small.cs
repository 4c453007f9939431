using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;

namespace Wavemend.Pipeline.Tests.Candidates;

internal static class Small
{
    public static Candidate Candidate(string patch = "{}") => Read(SmallCandidate.Json(patch));

    public static Candidate Read(string json) => CandidateReader.Read(Encoding.UTF8.GetBytes(json));
}
