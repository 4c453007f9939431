using Wavemend.Inference.Checks;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>Evaluate for a broad posterior: reweight its pool, then ask for another batch or deliver.</summary>
internal sealed class ReweightingEvaluation(WaveformSpace space, Job job, ErrorModel model, ReweightedState state)
{
    /// <summary>GW150914's eleven parameters take under half of this.</summary>
    private const int DefaultBudget = 1000;

    /// <summary>A job that expects to need this many times its budget stops at once, and spares the rest.</summary>
    private const double Hopeless = 10;

    /// <summary>The first tests are of a correction that has learned little, and foretell little.</summary>
    private const int TestsBeforeForecast = 2;

    /// <summary>The process's cost grows with the cube of its calls, and its memory with their square.</summary>
    private const int MostCalls = 6000;

    /// <summary>Errors in ln L that scatter by about 1.3 give this.</summary>
    private const double FollowedDivergence = 0.15;

    public static int Budget(JobSettings settings) => settings.MaxAccurateCalls ?? DefaultBudget;

    public Decision Decide()
    {
        var first = FirstPool.Open(space, job, state.Breadth);
        var reweighter = new Reweighter(space, job.Data, state.Correction);

        // A correction that is still far off is not worth following.
        var (posterior, pursuit) = state.LastTest.Divergence < FollowedDivergence || state.Pursuit is not null
            ? Pursuit.Follow(state.Breadth.Shapes(space, job.Data), first, state.Pursuit, reweighter, job.Settings.Seed)
            : (reweighter.Apply(first.Pool), null);
        if (double.IsNaN(posterior.Weights.LogMean))
        {
            throw new JobFailedException(
                "The accurate model's time or phase puts the whole posterior outside the prior. Widen their priors.");
        }

        // A new pool may show mass that the last batch could not be placed on.
        Finding[] learning = [state.LastTest.Finding, Drift.AfterLearning(pursuit?.Number == state.Pursuit?.Number ? state.Drift : null)];
        var stop = "";
        if (state.Tests.Count > 0)
        {
            Report(learning[0].Check);
        }

        if (!learning.All(finding => finding.Check.Passed) && (stop = ReasonToStop()).Length == 0)
        {
            var random = new RandomStream(job.Settings.Seed, $"test batch {state.Tests.Count}");
            if (TestBatch.Choose(space, posterior, state, TestBatch.SizeAfter(model.AccurateCalls), random) is { Wanted: > 0 } batch)
            {
                return (batch with { Pursuit = pursuit }).ToRequest(model.Iteration + 1);
            }
        }

        return new ReweightedDelivery(space, job, state with { Pursuit = pursuit }, first).Deliver(posterior, learning, stop, model);
    }

    /// <summary>About how many calls the job will have made when a test passes, to two digits. Null until the tests can tell.</summary>
    private int? ExpectedCalls()
    {
        if (state.Tests.Count < TestsBeforeForecast || state.LastTest.Calls < ReweightingTest.LeastCalls)
        {
            return null;
        }

        var forecast = state.Tests.TakeLast(2).Where(test => test.Calls > 0).Min(test => test.ExpectedCalls);
        var calls = Math.Max(forecast, model.AccurateCalls + TestBatch.SizeAfter(model.AccurateCalls));
        var unit = Math.Pow(10, Math.Floor(Math.Log10(calls)) - 1);
        return (int)(unit * Math.Ceiling(calls / unit));
    }

    private void Report(SelfCheck test)
    {
        var (budget, expected) = (Budget(job.Settings), test.Passed ? null : ExpectedCalls());
        var forecast = (expected is null ? "" : $"; it expects to need about {expected} calls")
            + (expected > budget ? $", and the budget is {budget}" : "");
        space.Bench.Report(Convergence.OfBatch(state.Tests.Count, model.AccurateCalls, test, forecast));
    }

    /// <summary>Empty if another batch is to be made.</summary>
    private string ReasonToStop()
    {
        var (spent, budget, expected) = (model.AccurateCalls, Budget(job.Settings), ExpectedCalls());
        var isHopeless = expected > Hopeless * budget && state.Tests.Count > TestsBeforeForecast;
        return Convergence.Diverging([.. state.Tests.Select(test => test.Divergence)]) is { Length: > 0 } diverging ? diverging
            : spent >= MostCalls ? $"The correction did not converge in {spent} calls, which is the most that it learns from."
            : isHopeless || spent + ReweightingTest.LeastCalls > budget
                ? Judgement.BudgetTooSmall(budget, expected ?? spent + 2 * ReweightingTest.LeastCalls, "about")
            : "";
    }
}
