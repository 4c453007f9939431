using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Contracts.Records;

/// <summary>All that it takes to bind a job's models as the job did, without its data.</summary>
/// <param name="Json">The candidate.</param>
internal sealed record JobDefinition(string Json, SignalLayout Layout, string ApproximateVersion, string AccurateVersion)
{
    public static readonly RecordFormat<JobDefinition> Stored = new("job-definition", 1);

    public Candidate ReadCandidate() => CandidateReader.Read(Encoding.UTF8.GetBytes(Json), CandidateReader.FileBytes);
}
