using Wavemend.Inference.Calibration;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Cli.Calibration;

/// <summary>The tests of one kind of posterior, in both coordinate systems.</summary>
internal sealed record PosteriorTests(int Sources, Uniformity Parameters, Uniformity Axes)
{
    public bool Passed => Parameters.Passed && Axes.Passed;

    public static PosteriorTests? Of(IReadOnlyList<TruthRanks> ranks) => ranks.Count == 0 ? null : new(
        ranks.Count,
        Uniformity.OfCorrelated(ranks.Select(source => source.Parameters).ToArray().Columns()),
        Uniformity.OfIndependent(ranks.Select(source => source.Axes).ToArray().Columns()));
}

/// <summary>The content of <c>calibration.json</c>.</summary>
/// <remarks>Only trusted sources are tested. A verdict depends on the data alone, so choosing by it leaves right ranks uniform.</remarks>
internal sealed class CalibrationSummary(IReadOnlyList<string> parameters, IReadOnlyList<SourceRecord> records)
{
    /// <summary>With fewer ranks the tests pass almost any posterior.</summary>
    private const int LeastTested = 10;

    /// <summary>Below this share the models are not fit for these sources, however right the trusted ones are.</summary>
    private const double LeastTrustedShare = 0.9;

    public int FormatVersion { get; } = StudyFolder.FormatVersion;

    public IReadOnlyList<string> Parameters => parameters;

    public int Sources => records.Count;

    public int Trusted => records.Count(record => record.Verdict == Verdict.Trusted);

    public int Untrusted => records.Count(record => record.Verdict == Verdict.Untrusted);

    public int Failed => records.Count(record => record.Verdict == Verdict.Failed);

    public int AccurateCalls => records.Sum(record => record.AccurateCalls);

    public PosteriorTests? Approximate => PosteriorTests.Of(Ranks(record => record.Approximate));

    public PosteriorTests? Corrected => PosteriorTests.Of(Ranks(record => record.Corrected));

    public bool Passed => Corrected is { Passed: true } && Shortfall is null;

    private string? Shortfall =>
        Trusted < LeastTested ? $"too few trusted sources for a test, which needs {LeastTested}"
        : Trusted < LeastTrustedShare * Sources ? $"under {100 * LeastTrustedShare}% of the sources are trusted"
        : null;

    public TruthRanks[] Ranks(Func<SourceRecord, TruthRanks?> kind) =>
        [.. records.Where(record => record.Verdict == Verdict.Trusted).Select(kind).OfType<TruthRanks>()];

    public IEnumerable<string> Lines()
    {
        static string Line(string name, PosteriorTests? tests) => tests is null
            ? $"{name,-17}nothing to test"
            : $"{name,-17}{(tests.Passed ? "passes" : "fails")}: p = {tests.Parameters.Combined:G2} in the parameters, "
                + $"{tests.Axes.Combined:G2} along the principal axes";

        yield return $"sources          {Sources}: {Trusted} trusted, {Untrusted} untrusted, {Failed} failed";
        yield return $"accurate calls   {AccurateCalls}, and one to inject each source";
        yield return Line("approximate", Approximate);
        yield return Line("corrected", Corrected);
        yield return $"study            {(Passed ? "passes" : $"fails: {Shortfall ?? "the corrected ranks are not uniform"}")}";
    }
}
