using System.Numerics;

namespace Wavemend.Inference.Jobs;

/// <summary>How a job ended.</summary>
/// <param name="Reason">In plain words. For a trusted job: how many calls the verdict rests on, and what they cannot rule out.</param>
internal sealed record Outcome(Verdict Verdict, string Reason, int AccurateCalls, int Iterations) : Decision
{
    /// <summary>Equally weighted samples of the corrected posterior, each in the order of the job's parameters.</summary>
    public IReadOnlyList<double[]> Samples { get; init; } = [];

    /// <summary>−½⟨x − h|x − h⟩ for the corrected waveform h at each sample. Empty if the recipe gives none.</summary>
    public IReadOnlyList<double> LogLikelihoods { get; init; } = [];

    /// <summary>How many independent samples they are worth, if they were resampled from weighted ones with many repeats.</summary>
    public double? EffectiveSamples { get; init; }

    /// <summary>Null if the recipe has only one kind.</summary>
    public CorrectionKind? Correction { get; init; }

    /// <summary>How often the job's steps called the approximate model. Null if nobody counted.</summary>
    public long? ApproximateCalls { get; init; }

    /// <summary>The accurate calls that gave no waveform.</summary>
    public IReadOnlyList<AccurateCall> FailedCalls { get; init; } = [];

    /// <summary>Whether <see cref="ApproximateSamples"/> are from walkers that were not shown to have converged.</summary>
    public bool ApproximateIsRough { get; init; }

    /// <summary>Samples of the approximate model's own posterior, to show the bias. Empty if it could not be sampled.</summary>
    public IReadOnlyList<double[]> ApproximateSamples { get; init; } = [];

    public IReadOnlyList<SelfCheck> Checks { get; init; } = [];

    /// <summary>The name of the sampler that drew <see cref="Samples"/>.</summary>
    public string? Sampler { get; init; }

    /// <summary>The signal-to-noise ratio of the corrected best fit.</summary>
    public double? Snr { get; init; }

    public Evidence? Evidence { get; init; }

    public BestFit? BestFit { get; init; }

    /// <summary>Heaviest first. Peaks that neither model gives any weight, and that took no accurate call, are left out.</summary>
    public IReadOnlyList<PeakOutcome> Peaks { get; init; } = [];

    /// <summary>Null if the job ended before it had searched.</summary>
    public SearchOutcome? Search { get; init; }
}

/// <summary>How the default recipe corrected a posterior.</summary>
internal enum CorrectionKind
{
    /// <summary>Peak by peak, by a shift of all the parameters.</summary>
    Shift,

    /// <summary>As a whole, by new weights for the approximate posterior's samples.</summary>
    Reweighting,
}

/// <summary>The point at which the corrected model fits the data best, over all peaks, and its waveform there.</summary>
internal sealed record BestFit(double[] Point, Complex[] Spectrum);

/// <summary>One measurement behind a verdict. It passes if its value is below its limit.</summary>
/// <param name="Name">A stable snake_case key, such as <c>waveform_error</c>.</param>
/// <param name="Meaning">One plain sentence that says what was measured.</param>
internal sealed record SelfCheck(string Name, double Value, double Limit, string Meaning)
{
    public bool Passed => Value < Limit;

    /// <summary>What it looked at, if it has a picture of the residual. A result keeps that apart from its checks.</summary>
    public FitMap? Picture { get; init; }
}

/// <summary>The natural log of the evidence, for the likelihood exp(−½⟨x − h|x − h⟩), and its standard error.</summary>
/// <param name="LogNoiseEvidence">The same for data without a signal: −½⟨x|x⟩.</param>
internal sealed record Evidence(double LogEvidence, double Error, double LogNoiseEvidence);
