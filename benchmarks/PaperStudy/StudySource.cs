using Wavemend.Fixtures;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Benchmarks.PaperStudy;

/// <summary>
/// The paper's source in noise. It gives no angles; these give its overlap of 0.84, and the distance its signal-to-noise ratio.
/// </summary>
internal sealed class StudySource : IAccurateCalls
{
    private static readonly Dictionary<string, double> Free = new()
    {
        ["M"] = 1e6,
        ["mu"] = 10,
        ["a"] = 0.9,
        ["p0"] = 6.97,
        ["e0"] = 0.1,
        ["Y0"] = 0.54,
    };

    private static readonly Dictionary<string, double> Fixed =
        new() { ["dist"] = 0.8638, ["qS"] = 0.4, ["phiS"] = 3.9, ["qK"] = 0.8, ["phiK"] = 2.8 };

    /// <summary>Half a year, from 3.3 to 8.3 mHz.</summary>
    private static readonly FrequencyGrid Grid = new(15_779_100, 52_072, 78_895);

    private string stage = "";

    public StudySource()
    {
        var model = new EmriModel();
        double[] values =
            [.. model.Parameters.Select(parameter => Free.GetValueOrDefault(parameter.Name, Fixed.GetValueOrDefault(parameter.Name)))];
        Trial = new Injection(model, Grid, values, [.. Free.Keys.Select(name => (name, (Prior)null!))])
        {
            ApproximateOptions = """{"sample_step_s": 50, "blend_4pn": 1e-4}""",
            AccurateOptions = """{"sample_step_s": 50}""",
        }.Prepare();
        Bench = Trial.Bench(progress => Say(progress.Stage));
        Space = new WaveformSpace(Trial.Job.Templates, Bench);
    }

    public Trial Trial { get; }

    public Workbench Bench { get; }

    public WaveformSpace Space { get; }

    public void Say(string doing)
    {
        if (Interlocked.Exchange(ref stage, doing) != doing)
        {
            Console.Error.WriteLine(doing);
        }
    }

    public WhitenedCall Call(double[] point) => new(0, point, Space.Whitening.Whiten(Trial.Accurate(point)));

    public IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points) =>
        Threads.Map([.. points.Index()], call => new AccurateCall(firstNumber + call.Index, call.Item, Trial.Accurate(call.Item)));

    public AccurateCall Recall(int number) => throw new NotSupportedException("The study keeps no calls: they would fill 8 GB.");
}
