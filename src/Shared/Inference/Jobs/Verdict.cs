namespace Wavemend;

/// <summary>Whether to rely on a job's samples.</summary>
public enum Verdict
{
    /// <summary>Every check passed.</summary>
    Trusted,

    /// <summary>There are samples, and a reason not to rely on them.</summary>
    Untrusted,

    /// <summary>There is a reason and no samples.</summary>
    Failed,
}
