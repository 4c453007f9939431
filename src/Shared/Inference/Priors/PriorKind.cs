namespace Wavemend.Inference.Priors;

/// <summary>A kind of <see cref="Prior"/> as files know it. Candidates, results and exports all go by <see cref="All"/>.</summary>
/// <param name="Name">Its name in a candidate and in <c>result.json</c>.</param>
/// <param name="BilbyClass">Its counterpart in bilby, within <see cref="BilbyModule"/>.</param>
/// <param name="Build">Cuts it to the valid range, or throws <see cref="StatedPrior.Fault"/>.</param>
internal sealed record PriorKind(string Name, Type Type, string BilbyClass, Func<StatedPrior, Prior> Build)
{
    /// <summary>The kind of a parameter for which the candidate states no prior.</summary>
    public const string Flat = "uniform";

    /// <summary>The one kind that a candidate states by two lists, <c>x</c> and <c>density</c>.</summary>
    public const string Table = "table";

    /// <summary>People round π: 6.28 counts as a whole turn, and 3.142 as half of one.</summary>
    private const double AngleRounding = 1e-3;

    private const double Slack = Math.PI * AngleRounding;

    /// <summary>A normal prior whose mean lies this many σ from the estimate is a slip, and its tail has lost its digits.</summary>
    private const double NormalReachSigmas = 30;

    /// <summary>A steeper power law is a slip in the order of its numbers.</summary>
    private const double MostIndex = 100;

    public static IReadOnlyList<PriorKind> All { get; } =
    [
        new(Flat, typeof(UniformPrior), "Uniform", Uniform),
        new("log_uniform", typeof(LogUniformPrior), "LogUniform", stated => new LogUniformPrior(stated.Low, stated.High))
        {
            FixFor = ends => FixInterval(ends) ?? (ends[0] <= 0 ? "Give a low end above 0." : null),
        },
        new("normal", typeof(NormalPrior), "TruncatedGaussian", Normal)
        {
            Form = "[mean, sigma]",
            FixFor = numbers => numbers[1] > 0 ? null : "Give [mean, sigma] with sigma above 0.",
            BilbyArguments = prior => [("mu", ((NormalPrior)prior).Mean), ("sigma", ((NormalPrior)prior).Sigma)],
        },
        new("sine", typeof(SinePrior), "Sine", stated => new SinePrior(stated.Low, Math.Min(stated.High, Math.PI)))
        {
            FixFor = ends => FixInterval(ends) ?? (ends[0] < 0 || ends[1] > Math.PI + Slack ? "Give radians within [0, π]." : null),
        },
        new("cosine", typeof(CosinePrior), "Cosine", Cosine)
        {
            FixFor = ends =>
                FixInterval(ends) ?? (Math.Max(-ends[0], ends[1]) > Math.PI / 2 + Slack ? "Give radians within [−π/2, π/2]." : null),
        },
        new("periodic", typeof(PeriodicPrior), "Uniform", Periodic) { BilbyArguments = _ => [("boundary", "periodic")] },
        new("power_law", typeof(PowerLawPrior), "PowerLaw", stated => new PowerLawPrior(stated.Low, stated.High, stated.Numbers[2]))
        {
            Form = "[low, high, index]",
            FixFor = numbers => FixInterval(numbers) ?? numbers switch
            {
                [< 0, _, _] => "Give a low end of 0 or more.",
                [0, _, < 0] => "Give a low end above 0 with a negative index.",
                [_, _, < -MostIndex or > MostIndex] => $"Give an index from -{MostIndex} to {MostIndex}.",
                _ => null,
            },
            BilbyArguments = prior => [("alpha", ((PowerLawPrior)prior).Index)],
        },
        new(Table, typeof(TablePrior), "Interped", Tabulated)
        {
            BilbyModule = "bilby.core.prior.interpolated",
            BilbyArguments = prior => EvenTable((TablePrior)prior),
        },
    ];

    /// <summary>What the numbers of a candidate mean.</summary>
    public string Form { get; private init; } = "[low, high]";

    /// <summary>What to do about numbers in that form which state no such prior, or null if they do.</summary>
    public Func<double[], string?> FixFor { get; private init; } = FixInterval;

    public string BilbyModule { get; private init; } = "bilby.core.prior.analytical";

    /// <summary>What <see cref="BilbyClass"/> takes besides its minimum and maximum.</summary>
    public Func<Prior, (string Name, object Value)[]> BilbyArguments { get; private init; } = _ => [];

    public static PriorKind? Named(string name) => All.FirstOrDefault(kind => kind.Name == name);

    public static PriorKind Of(Prior prior) => All.Single(kind => kind.Type == prior.GetType());

    private static string? FixInterval(double[] ends) =>
        ends[0] >= ends[1] || !double.IsFinite(ends[1] - ends[0]) ? "Give [low, high] with low below high." : null;

    private static TablePrior Tabulated(StatedPrior stated) => TablePrior.Within(stated.Numbers, stated.Density!, stated.Low, stated.High)
        ?? throw stated.Fault($"its density is 0 all over the valid range [{stated.Valid.Low}, {stated.Valid.High}]", "Check its units.");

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

    /// <summary>bilby moves a table's points to an even grid of the same count, so it gets a fine one.</summary>
    private static (string Name, object Value)[] EvenTable(TablePrior table)
    {
        // Every number up to 10 divides this, so the corners of a small table lie on the grid.
        const int Pieces = 2520;
        double[] x = [.. Enumerable.Range(0, Pieces + 1).Select(i => double.Lerp(table.Low, table.High, (double)i / Pieces))];
        return [("xx", x), ("yy", Array.ConvertAll(x, value => Math.Exp(table.LogDensity(value))))];
    }
}
