using System.Globalization;
using Wavemend.Contracts.Arrow;
using Wavemend.Inference.Jobs;

namespace Wavemend.Contracts.Iterations;

/// <summary>The stored form of what one iteration makes: its request and its error model.</summary>
internal static class IterationTables
{
    /// <summary>Version 2 may have no points in a later iteration too, which a Trainer of version 1 cannot take.</summary>
    public static readonly ArrowFormat RequestFormat = new("training-points", 2);

    public static readonly ArrowFormat ModelFormat = new("error-model", 1);

    public static ArrowDocument Write(TrainingRequest request) => ArrayTables.Write(
        RequestFormat,
        new Dictionary<string, string> { ["iteration"] = Digits(request.Iteration) },
        new NamedArrays().Add("points", request.Points).Add("notes", request.Notes));

    public static TrainingRequest ReadRequest(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, RequestFormat);
        var arrays = ArrayTables.Read(table);
        return new(table.MetadataInteger("iteration"), arrays.Has("points") ? arrays.Rows("points") : [], arrays.Part("notes"));
    }

    public static ArrowDocument Write(ErrorModel model) => ArrayTables.Write(
        ModelFormat,
        new Dictionary<string, string>
        {
            ["recipe"] = model.Recipe,
            ["recipe_version"] = Digits(model.RecipeVersion),
            ["iteration"] = Digits(model.Iteration),
            ["accurate_calls"] = Digits(model.AccurateCalls),
        },
        model.Arrays);

    public static ErrorModel ReadModel(ReadOnlyMemory<byte> bytes)
    {
        var table = ArrowTable.Read(bytes, ModelFormat);
        return new(
            table.MetadataText("recipe"),
            table.MetadataInteger("recipe_version"),
            table.MetadataInteger("iteration"),
            table.MetadataInteger("accurate_calls"),
            ArrayTables.Read(table));
    }

    private static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);
}
