using Wavemend.Inference.Auto.Joining;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Inheriting;

/// <summary>What an earlier job learned of one peak that does not depend on its data.</summary>
/// <param name="Candidate">The approximate model's best fit in those data.</param>
/// <param name="Shift">From the corrected best fit to its twin.</param>
/// <param name="Anchor">Of its leash.</param>
/// <param name="Twins">Its calls, under the new job's numbers. Empty if they are of no use.</param>
/// <param name="FirstError">See <see cref="MeasuredPeak"/>.</param>
internal sealed record EarlierPeak(
    StoredPeak Candidate, double[] Shift, double[] Anchor, IReadOnlyList<StoredTwin> Twins, PassedTest? Test, double? FirstError)
{
    /// <summary>A long chain of refits keeps a peak's latest calls only. This is four batches with 14 parameters.</summary>
    private const int MostCalls = 60;

    /// <summary>In σ, of each parameter and of the waveform. A correction is not followed further than this.</summary>
    private const double Reach = 10;

    public static Inheritance AllOf(ErrorModel model, bool callsServe)
    {
        var peaks = JoinedState.From(model.Arrays)?.Peaks
                .Where(peak => peak is { Measured: not null, IsAbandoned: false })
                .Select(peak => (peak.Measured!.State, peak.Measured.FirstError))
                .ToList()
            ?? [(TrainedState.From(model.Arrays), null)];
        IEnumerable<StoredTwin> Kept(TrainedState state) => state.Twins.TakeLast(callsServe ? MostCalls : 0);

        List<int> calls = [.. peaks.SelectMany(peak => Kept(peak.State)).Select(twin => twin.Number).Distinct()];
        var earlier = peaks.Select(peak => new EarlierPeak(
            peak.State.Candidate,
            peak.State.Correction.Shift(peak.State.Peak.Centre),
            peak.State.Leash.Anchor,
            [.. Kept(peak.State).Select(twin => twin with { Number = -1 - calls.IndexOf(twin.Number) })],
            callsServe ? PassedTest.Of(peak.State) : null,
            callsServe ? peak.FirstError : null));
        return new(new(0, [], new NamedArrays().AddParts("earlier", earlier.Select(peak => peak.ToArrays()))), calls);
    }

    public static List<EarlierPeak> AllIn(TrainingRequest request) => [.. request.Notes.Parts("earlier").Select(arrays => new EarlierPeak(
        StoredPeak.From(arrays.Part("candidate")),
        arrays.Row("shift"),
        arrays.Row("anchor"),
        StoredTwin.AllIn(arrays.Part("calls")),
        PassedTest.From(arrays.Part("test")),
        arrays.OptionalNumber("first_error")))];

    /// <summary>What of this is of use at a peak of the new data, on that peak's branch. Null if it is another peak.</summary>
    public EarlierPeak? For(WaveformSpace space, double[] centre, double[] waveform)
    {
        var near = space.Parameters.NearestBranch(Candidate.Centre, centre);
        if (((near - centre) / Candidate.Frame.Sigmas).Max(Math.Abs) > Reach)
        {
            return null;
        }

        var turns = near - Candidate.Centre;
        var test = Test is var (error, peak, population)
            ? new PassedTest(error, peak with { Centre = peak.Centre + turns }, [.. population.Select(member => member + turns)])
            : null;
        return space.Approximate.TryAt(near)?.DistanceTo(waveform) < Reach
            ? this with { Twins = [.. Twins.Select(twin => twin with { Point = twin.Point + turns })], Test = test }
            : this with { Twins = [], Test = null, FirstError = null };
    }

    private NamedArrays ToArrays() => new NamedArrays()
        .Add("candidate", Candidate.ToArrays()).Add("shift", Shift).Add("anchor", Anchor).Add("calls", StoredTwin.ToArrays(Twins))
        .Add("test", Test?.ToArrays() ?? new()).AddOptional("first_error", FirstError);
}
