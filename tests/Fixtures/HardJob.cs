using Wavemend.Inference.Priors;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Fixtures;

public enum Hardship
{
    AllFourteenParameters,
    UnconstrainedParameter,
    PriorThroughThePeak,
    EdgeOfTheValidRange,
    PlungeInsideTheData,
    MissingHarmonics,
}

/// <summary>Jobs with nothing wrong in them, whose posterior or model error is of an awkward kind.</summary>
internal static class HardJob
{
    private const int P0 = 3, E0 = 4;

    public static Trial Make(Hardship hardship, int seed)
    {
        var usual = ShortEmri.Source with { NoiseSeed = seed };

        // Three months: the detector turns enough to place the source on the sky, and no single sample carries much of the signal.
        var longer = usual with
        {
            Grid = ShortEmri.Band(7.9e6, 3.6e-3, 8e-3),
            Values = [1e6, 10, 0.9, 6.25, 0.1, .. usual.Values[(E0 + 1)..]],
            ApproximateOptions = """{"sample_step_s": 40, "blend_4pn": 0.001}""",
        };
        var source = hardship switch
        {
            Hardship.AllFourteenParameters => longer with { Free = [.. usual.Model.Parameters.Select(free => (free.Name, (Prior)null))] },

            // A circular orbit has no periapsis, so its radial phase changes nothing.
            Hardship.UnconstrainedParameter => usual with { Values = usual.Values.With(E0, 0), Free = ShortEmri.Flat("M mu a p0 Phi_r0") },
            Hardship.PriorThroughThePeak => usual with
            {
                Free = [.. usual.Free.Select(free => free.Name == "a" ? ("a", new UniformPrior(usual.Values[2], 0.99)) : free)],
            },
            Hardship.EdgeOfTheValidRange => usual with { Values = usual.Values.With(E0, 0) },
            Hardship.PlungeInsideTheData => longer with { Values = longer.Values.With(P0, 6.1) },
            _ => usual with
            {
                Values = usual.Values.With(E0, 0.3),
                ApproximateOptions = """{"sample_step_s": 40, "blend_4pn": 0.003, "harmonics": 3}""",
                AccurateOptions = """{"sample_step_s": 40, "harmonics": 9}""",
            },
        };
        return source.AtSnr(100).Prepare();
    }
}
