using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Checks;

/// <summary>A self-check, and what the verdict says if it fails.</summary>
/// <param name="Complaint">Whole sentences: what is wrong, and what to do about it.</param>
internal sealed record Finding(SelfCheck Check, string Complaint);
