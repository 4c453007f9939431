using System.Numerics;
using Wavemend.Faults;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Jobs;

/// <summary>
/// A choice of parts for the two functions of a job. A host starts from <see cref="TrainingRequest.First"/> and alternates
/// Train and Evaluate until there is an outcome. Neither keeps state, so each may run in another process.
/// </summary>
/// <remarks>A <see cref="JobFailedException"/> or <see cref="WaveformException"/> from either ends the job <c>failed</c>.</remarks>
internal interface IRecipe
{
    string Name { get; }

    /// <summary>The version of the arrays in its requests and models. It must go on reading every earlier one.</summary>
    int Version { get; }

    /// <summary>Whether a later step or job reads the waveform of an accurate call again.</summary>
    bool RecallsCalls => true;

    /// <summary>What is wrong with the job's settings for this recipe.</summary>
    IEnumerable<InputFault> Check(JobSettings settings);

    /// <summary>An upper estimate of the memory that Train or Evaluate needs.</summary>
    long EstimateBytes(Job job);

    /// <summary>Makes the requested accurate calls, judges <paramref name="previous"/> by them, and then learns from them.</summary>
    /// <param name="previous">The model of the iteration before; null in the first.</param>
    ErrorModel Train(Job job, TrainingRequest request, ErrorModel? previous, IAccurateCalls accurate, Workbench bench);

    /// <summary>Samples the corrected posterior and judges it. Makes no accurate call.</summary>
    Decision Evaluate(Job job, ErrorModel model, Workbench bench);

    /// <summary>The corrected waveform of a trained model. Needs no data.</summary>
    ICorrectedWaveforms Open(TemplateFamily templates, ErrorModel model, Workbench bench);
}

/// <summary>What Evaluate decides: a <see cref="TrainingRequest"/> for another iteration, or an <see cref="Outcome"/>.</summary>
internal abstract record Decision;

/// <param name="Iteration">Counted from 0.</param>
/// <param name="Points">Where to call the accurate model. The first request has none: the recipe finds its own start.</param>
/// <param name="Notes">What the recipe wants to remember.</param>
internal sealed record TrainingRequest(int Iteration, IReadOnlyList<double[]> Points, NamedArrays Notes) : Decision
{
    public static TrainingRequest First => new(0, [], new NamedArrays());
}

/// <summary>The trained Gaussian process of one iteration.</summary>
/// <param name="AccurateCalls">How many calls the job has made so far, failed ones included.</param>
internal sealed record ErrorModel(string Recipe, int RecipeVersion, int Iteration, int AccurateCalls, NamedArrays Arrays);

/// <summary>The approximate model with its learned error removed.</summary>
internal interface ICorrectedWaveforms
{
    /// <summary>The spectrum at a point, and its variance σ²: half the expected ⟨δh|δh⟩ from the accurate waveform.</summary>
    /// <exception cref="InvalidInputException">The point lies outside the region that the model was trained on.</exception>
    (Complex[] Spectrum, double Variance) Predict(double[] point);
}
