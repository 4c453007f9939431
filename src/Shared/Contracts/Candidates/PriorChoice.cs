using Wavemend.Inference.Priors;
using Wavemend.Waveforms.Input;
using Wavemend.Waveforms.Models;

namespace Wavemend.Contracts.Candidates;

/// <summary>A prior as a candidate states it, before it meets the models' valid range.</summary>
/// <param name="First">The low end, or the mean of a normal prior.</param>
/// <param name="Second">The high end, or the σ of a normal prior.</param>
internal sealed record PriorChoice(string Kind, double First, double Second)
{
    public const string Uniform = "uniform";

    private const string LogUniform = "log_uniform";
    private const string Normal = "normal";
    private const string Sine = "sine";
    private const string Cosine = "cosine";
    private const string Periodic = "periodic";

    /// <summary>People round π: 6.28 counts as a whole turn, and 3.142 as half of one.</summary>
    private const double AngleRounding = 1e-3;

    /// <summary>A normal prior whose mean lies this many σ from the estimate is a slip, and its tail has lost its digits.</summary>
    private const double NormalReachSigmas = 30;

    private static readonly string[] Kinds = [Uniform, LogUniform, Normal, Sine, Cosine, Periodic];

    public static PriorChoice? Read(JsonField field)
    {
        if (!field.IsObject || field.MemberNames.ToList() is not [var kind])
        {
            return field.Refuse<PriorChoice>("Give one kind of prior, such as {\"uniform\": [low, high]}.");
        }

        if (!Kinds.Contains(kind))
        {
            field.Fault($"there is no kind of prior '{Quote.Short(kind)}'", Spelling.Suggest(kind, Kinds));
            return null;
        }

        if (field[kind].Numbers() is not [var first, var second])
        {
            return field[kind].Refuse<PriorChoice>(kind == Normal ? "Give [mean, sigma]." : "Give [low, high].");
        }

        const double Slack = Math.PI * AngleRounding;
        var fix = kind switch
        {
            Normal => second > 0 ? null : "Give [mean, sigma] with sigma above 0.",
            _ when first >= second || !double.IsFinite(second - first) => "Give [low, high] with low below high.",
            LogUniform when first <= 0 => "Give a low end above 0.",
            Sine when first < 0 || second > Math.PI + Slack => "Give radians within [0, π].",
            Cosine when first < -Math.PI / 2 - Slack || second > Math.PI / 2 + Slack => "Give radians within [−π/2, π/2].",
            _ => null,
        };
        return fix is null ? new(kind, first, second) : field[kind].Refuse<PriorChoice>(fix);
    }

    /// <summary>The prior, cut to the valid range.</summary>
    /// <exception cref="InvalidInputException">It leaves out the estimate, or is no whole period where it must be one.</exception>
    public Prior Within(ModelParameter valid, double estimate)
    {
        var (low, high) = (Math.Max(First, valid.Low), Math.Min(Second, valid.High));
        Prior prior = Kind switch
        {
            Normal when Math.Abs(estimate - First) > NormalReachSigmas * Second => throw Fault(
                valid,
                $"the estimate {estimate} lies more than {NormalReachSigmas} sigma from the mean {First}",
                "Check the prior's units."),
            Normal => NormalPrior.Within(First, Second, valid.Low, valid.High),
            LogUniform => new LogUniformPrior(low, high),
            Sine => new SinePrior(low, Math.Min(high, Math.PI)),
            Cosine => new CosinePrior(Math.Max(low, -Math.PI / 2), Math.Min(high, Math.PI / 2)),
            _ when valid.Period is { } period && Math.Abs((high - low) / period - 1) < AngleRounding =>
                new PeriodicPrior(low, Math.Min(low + period, valid.High)),
            Periodic when valid.Period is { } period => throw Fault(
                valid, $"[{low}, {high}] is not one period of the model, which is {period}", "Give one whole period, or a uniform prior."),
            Periodic when (high - low) / (Second - First) < 1 - AngleRounding => throw Fault(
                valid, $"the period leaves the valid range [{valid.Low}, {valid.High}]", "Move it inside, or give a uniform prior."),
            Periodic => new PeriodicPrior(low, high),
            _ => new UniformPrior(low, high),
        };

        return prior.Low < prior.High && estimate >= prior.Low && estimate <= prior.High
            ? prior
            : throw Fault(
                valid, $"the estimate {estimate} lies outside the prior [{First}, {Second}]", "Widen the prior, or correct the estimate.");
    }

    private static InvalidInputException Fault(ModelParameter valid, string cause, string fix) => new($"priors.{valid.Name}", cause, fix);
}
