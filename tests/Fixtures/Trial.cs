using System.Numerics;
using Wavemend.Inference;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Fixtures;

/// <summary>A generator from a function of the free parameters.</summary>
internal sealed class FunctionGenerator(Func<double[], Complex[]> function) : IWaveformGenerator
{
    public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum) => function(parameters.ToArray()).CopyTo(spectrum);
}

/// <summary>A job and its accurate model, run in memory without any of the runtime.</summary>
internal sealed record Trial(Job Job, Func<double[], Complex[]> Accurate, double[] Truth)
{
    public static Workbench Bench(Action<StageProgress> report = null) => Workbench.Local(new CpuDevice(), report);

    public WaveformSpace Space => new(Job.Templates, Bench());

    /// <summary>The data as a user has them, in LISA's channels.</summary>
    public Spectrum Spectrum => new(
        Job.Templates.Grid, new[] { "I", "II" }[..(Job.Data.Length / (2 * Job.Templates.Grid.Bins))], Space.Whitening.Colour(Job.Data));

    /// <summary>The same job with the accurate model in the approximate one's place.</summary>
    public Trial Exact => this with { Job = Job with { Templates = Job.Templates with { Approximate = new FunctionGenerator(Accurate) } } };

    public Trial With(JobSettings settings) => this with { Job = Job with { Settings = settings } };

    public Trial WithEstimate(double[] estimate) => this with { Job = Job with { Start = estimate } };

    public Trial WithData(Func<Complex, int, Complex> change) =>
        this with { Job = Job with { Data = Space.Whitening.Whiten([.. Spectrum.Values.Select(change)]) } };

    /// <param name="trained">Sees each iteration's model.</param>
    public Outcome Run(Action<ErrorModel> trained = null, Action<StageProgress> report = null) =>
        Run(TrainingRequest.First, new Calls(Accurate), trained, report);

    /// <summary>Runs each job on the one before it.</summary>
    public static List<Outcome> RunInTurn(params IEnumerable<Trial> trials)
    {
        var outcomes = new List<Outcome>();
        (Trial Trial, ErrorModel Model, Calls Calls) last = default;
        foreach (var trial in trials)
        {
            var (recipe, earlier) = ((IBuildsOn)Recipes.Named(trial.Job.Settings.Recipe), last);
            var (first, numbers) = earlier.Model is null
                ? new(TrainingRequest.First, [])
                : recipe.Inherit(earlier.Model, callsServe: earlier.Trial.Job.Templates.Grid == trial.Job.Templates.Grid);
            last = (trial, null, new Calls(trial.Accurate, [.. numbers.Select(number => earlier.Calls.Recall(number))]));
            outcomes.Add(trial.Run(first, last.Calls, model => last.Model = model, null));
        }

        return outcomes;
    }

    private Outcome Run(TrainingRequest first, Calls calls, Action<ErrorModel> trained, Action<StageProgress> report)
    {
        var (recipe, bench) = (Recipes.Named(Job.Settings.Recipe), Bench(report));
        (Decision decision, ErrorModel model) = (first, null);
        try
        {
            while (decision is TrainingRequest request)
            {
                model = recipe.Train(Job, request, model, calls, bench);
                trained?.Invoke(model);
                decision = recipe.Evaluate(Job, model, bench);
            }

            return (Outcome)decision;
        }
        catch (Exception fault) when (fault is JobFailedException or WaveformException)
        {
            return new Outcome(Verdict.Failed, fault.Message, calls.Count, model?.Iteration + 1 ?? 0);
        }
    }

    public sealed class Calls(Func<double[], Complex[]> model, AccurateCall[] inherited = null) : IAccurateCalls
    {
        private readonly Dictionary<int, AccurateCall> made = [];

        public int Count => made.Count;

        public IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points) =>
            points.Select((point, i) => made.GetValueOrDefault(firstNumber + i) ?? (made[firstNumber + i] = Call(firstNumber + i, point)));

        public AccurateCall Recall(int number) => number < 0 ? inherited[-1 - number] with { Number = number } : made[number];

        private AccurateCall Call(int number, double[] point)
        {
            try
            {
                return new(number, point, model(point));
            }
            catch (WaveformException fault)
            {
                return new(number, point, null, fault.Message);
            }
        }
    }
}
