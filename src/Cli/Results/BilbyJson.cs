using System.Text.Json;
using System.Text.Json.Nodes;
using Wavemend.Contracts.Results;
using Wavemend.Inference.Priors;

namespace Wavemend.Cli.Results;

/// <summary>A result in the JSON form that <c>bilby.read_in_result</c> loads. It refuses any unknown top-level key.</summary>
internal static class BilbyJson
{
    public static string FileName(JobResult result) => $"{FileNames.For(result.Id)}_result.json";

    public static byte[] Write(JobResult result, IReadOnlyList<double[]> samples, IReadOnlyList<double>? logLikelihoods = null)
    {
        var fixedValues = result.Provenance.Fixed ?? new Dictionary<string, double>();
        var file = new JsonObject
        {
            // bilby makes file names from the label.
            ["label"] = FileNames.For(result.Id),
            ["sampler"] = result.Sampler ?? "wavemend",

            // PESummary knows the format by the word "bilby" in the version.
            ["version"] = $"wavemend={result.Provenance.Version} (bilby format)",
            ["search_parameter_keys"] = List(result.Parameters.Keys),
            ["fixed_parameter_keys"] = List(fixedValues.Keys),
            ["constraint_parameter_keys"] = new JsonArray(),
            ["priors"] = Priors(result, fixedValues),
            ["posterior"] = new JsonObject { ["__dataframe__"] = true, ["content"] = Columns(result, samples, logLikelihoods) },
            ["meta_data"] = new JsonObject { ["wavemend"] = Facts(result) },
        };

        var truth = result.Parameters.Where(entry => entry.Value.Truth is not null).ToList();
        if (truth.Count > 0)
        {
            file["injection_parameters"] =
                new JsonObject(truth.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value.Truth)));
        }

        if (result.Evidence is { } evidence && double.IsFinite(evidence.LogEvidence + evidence.Error + evidence.LogNoiseEvidence))
        {
            file["log_evidence"] = evidence.LogEvidence;
            file["log_evidence_err"] = evidence.Error;
            file["log_noise_evidence"] = evidence.LogNoiseEvidence;
            file["log_bayes_factor"] = evidence.LogEvidence - evidence.LogNoiseEvidence;
        }

        return JsonSerializer.SerializeToUtf8Bytes(file);
    }

    /// <summary>These fields of <c>result.json</c>, as they stand there.</summary>
    private static JsonObject Facts(JobResult result)
    {
        string[] names = ["id", "job", "verdict", "reason", "accurate_calls", "search", "peaks"];
        var fields = JsonNode.Parse(result.ToJson())!.AsObject();
        return new(names.Where(fields.ContainsKey).Select(name => KeyValuePair.Create(name, fields[name]?.DeepClone())));
    }

    private static JsonObject Columns(JobResult result, IReadOnlyList<double[]> samples, IReadOnlyList<double>? logLikelihoods)
    {
        var priors = result.Parameters.Values.Select(parameter => parameter.Prior).ToList();
        var columns = new JsonObject(
            result.Parameters.Keys.Select((name, j) => KeyValuePair.Create(name, List(samples.Select(sample => sample[j])))));

        // A sample at the very end of a sine or cosine prior has no density, and JSON has no infinity.
        double LogPrior(double[] sample) => Math.Max(double.MinValue, priors.Select((prior, j) => prior.LogDensity(sample[j])).Sum());
        columns.TryAdd("log_prior", List(samples.Select(LogPrior)));
        if (logLikelihoods is not null)
        {
            columns.TryAdd("log_likelihood", List(logLikelihoods));
        }

        return columns;
    }

    private static JsonObject Priors(JobResult result, IReadOnlyDictionary<string, double> fixedValues)
    {
        var priors = new JsonObject { ["__prior_dict__"] = true, ["__module__"] = "bilby.core.prior.dict", ["__name__"] = "PriorDict" };
        foreach (var (name, parameter) in result.Parameters)
        {
            var kind = PriorKind.Of(parameter.Prior);
            var arguments = new JsonObject(kind.BilbyArguments(parameter.Prior)
                .Select(argument => KeyValuePair.Create(argument.Name, JsonSerializer.SerializeToNode(argument.Value))));
            (arguments["minimum"], arguments["maximum"]) = (parameter.Prior.Low, parameter.Prior.High);
            priors[name] = Instance(kind.BilbyModule, kind.BilbyClass, name, arguments);
        }

        foreach (var (name, value) in fixedValues)
        {
            priors[name] = Instance("bilby.core.prior.analytical", "DeltaFunction", name, new() { ["peak"] = value });
        }

        return priors;
    }

    private static JsonObject Instance(string module, string kind, string name, JsonObject arguments)
    {
        arguments["name"] = name;
        return new() { ["__prior__"] = true, ["__module__"] = module, ["__name__"] = kind, ["kwargs"] = arguments };
    }

    private static JsonNode? List<T>(IEnumerable<T> values) => JsonSerializer.SerializeToNode(values);
}
