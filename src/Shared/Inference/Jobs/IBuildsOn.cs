namespace Wavemend.Inference.Jobs;

/// <summary>A recipe whose job can start from what an earlier job of the same models has learned.</summary>
internal interface IBuildsOn
{
    /// <param name="model">The earlier job's last.</param>
    /// <param name="callsServe">Whether the new job has the same layout, so that the earlier spectra are of use to it.</param>
    Inheritance Inherit(ErrorModel model, bool callsServe);
}

/// <param name="FirstRequest">It takes the place of <see cref="TrainingRequest.First"/>.</param>
/// <param name="Calls">The earlier job's numbers of the calls that the new one recalls as −1, −2 and so on.</param>
internal sealed record Inheritance(TrainingRequest FirstRequest, IReadOnlyList<int> Calls);
