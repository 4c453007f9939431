namespace Wavemend.Inference.Priors;

/// <summary>A kind of <see cref="Prior"/> as files know it. Candidates, results and exports all go by <see cref="All"/>.</summary>
/// <param name="Name">Its name in a candidate and in <c>result.json</c>.</param>
/// <param name="BilbyClass">Its counterpart in <c>bilby.core.prior.analytical</c>.</param>
/// <param name="Build">Cuts it to the valid range, or throws <see cref="StatedPrior.Fault"/>.</param>
internal sealed record PriorKind(string Name, Type Type, string BilbyClass, Func<StatedPrior, Prior> Build)
{
    /// <summary>The kind of a parameter for which the candidate states no prior.</summary>
    public const string Flat = "uniform";

    /// <summary>People round π: 6.28 counts as a whole turn, and 3.142 as half of one.</summary>
    private const double AngleRounding = 1e-3;

    private const double Slack = Math.PI * AngleRounding;

    /// <summary>A normal prior whose mean lies this many σ from the estimate is a slip, and its tail has lost its digits.</summary>
    private const double NormalReachSigmas = 30;

    public static IReadOnlyList<PriorKind> All { get; } =
    [
        new(Flat, typeof(UniformPrior), "Uniform", Uniform),
        new("log_uniform", typeof(LogUniformPrior), "LogUniform", stated => new LogUniformPrior(stated.Low, stated.High))
        {
            FixFor = (low, high) => FixInterval(low, high) ?? (low <= 0 ? "Give a low end above 0." : null),
        },
        new("normal", typeof(NormalPrior), "TruncatedGaussian", Normal)
        {
            Form = "[mean, sigma]",
            FixFor = (_, sigma) => sigma > 0 ? null : "Give [mean, sigma] with sigma above 0.",
            BilbyArguments = prior => [("mu", ((NormalPrior)prior).Mean), ("sigma", ((NormalPrior)prior).Sigma)],
        },
        new("sine", typeof(SinePrior), "Sine", stated => new SinePrior(stated.Low, Math.Min(stated.High, Math.PI)))
        {
            FixFor = (low, high) => FixInterval(low, high) ?? (low < 0 || high > Math.PI + Slack ? "Give radians within [0, π]." : null),
        },
        new("cosine", typeof(CosinePrior), "Cosine", Cosine)
        {
            FixFor = (low, high) =>
                FixInterval(low, high) ?? (Math.Max(-low, high) > Math.PI / 2 + Slack ? "Give radians within [−π/2, π/2]." : null),
        },
        new("periodic", typeof(PeriodicPrior), "Uniform", Periodic) { BilbyArguments = _ => [("boundary", "periodic")] },
    ];

    /// <summary>What the two numbers of a candidate mean.</summary>
    public string Form { get; private init; } = "[low, high]";

    /// <summary>What to do about two numbers that state no such prior, or null if they do.</summary>
    public Func<double, double, string?> FixFor { get; private init; } = FixInterval;

    /// <summary>What <see cref="BilbyClass"/> takes besides its minimum and maximum.</summary>
    public Func<Prior, (string Name, object Value)[]> BilbyArguments { get; private init; } = _ => [];

    public static PriorKind? Named(string name) => All.FirstOrDefault(kind => kind.Name == name);

    public static PriorKind Of(Prior prior) => All.Single(kind => kind.Type == prior.GetType());

    private static string? FixInterval(double low, double high) =>
        low >= high || !double.IsFinite(high - low) ? "Give [low, high] with low below high." : null;

    private static NormalPrior Normal(StatedPrior stated)
    {
        var (mean, sigma, valid, estimate) = stated;
        return Math.Abs(estimate - mean) > NormalReachSigmas * sigma
            ? throw stated.Fault(
                $"the estimate {estimate} lies more than {NormalReachSigmas} sigma from the mean {mean}", "Check the prior's units.")
            : NormalPrior.Within(mean, sigma, valid.Low, valid.High);
    }

    /// <summary>Over more than a period of the model the waveforms repeat, so the period that has the estimate stands for all.</summary>
    private static UniformPrior Uniform(StatedPrior stated)
    {
        if (stated.Valid.Period is not { } period || stated.High - stated.Low < (1 + AngleRounding) * period)
        {
            return WholePeriod(stated) ?? new UniformPrior(stated.Low, stated.High);
        }

        var low = Math.Clamp(stated.Low + period * Math.Floor((stated.Estimate - stated.Low) / period), stated.Low, stated.High - period);
        return new PeriodicPrior(low, low + period);
    }

    private static CosinePrior Cosine(StatedPrior stated) => new(Math.Max(stated.Low, -Math.PI / 2), Math.Min(stated.High, Math.PI / 2));

    private static PeriodicPrior Periodic(StatedPrior stated) => WholePeriod(stated) ?? stated switch
    {
        { Valid.Period: { } period } => throw stated.Fault(
            $"[{stated.Low}, {stated.High}] is not one period of the model, which is {period}",
            "Give one whole period, or a uniform prior."),
        _ when (stated.High - stated.Low) / (stated.Second - stated.First) < 1 - AngleRounding => throw stated.Fault(
            $"the period leaves the valid range [{stated.Valid.Low}, {stated.Valid.High}]", "Move it inside, or give a uniform prior."),
        _ => new PeriodicPrior(stated.Low, stated.High),
    };

    /// <summary>Null unless the interval is one period of the model.</summary>
    private static PeriodicPrior? WholePeriod(StatedPrior stated) =>
        stated.Valid.Period is { } period && Math.Abs((stated.High - stated.Low) / period - 1) < AngleRounding
            ? new(stated.Low, Math.Min(stated.Low + period, stated.Valid.High))
            : null;
}
