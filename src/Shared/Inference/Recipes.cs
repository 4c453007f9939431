using Wavemend.Faults;
using Wavemend.Inference.Auto;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Paper;

namespace Wavemend.Inference;

/// <summary>The recipes that a candidate can name.</summary>
internal static class Recipes
{
    public const string Default = "auto";

    public static IReadOnlyList<IRecipe> All { get; } = [new AutoRecipe(), new PaperRecipe()];

    public static IRecipe Named(string name) => All.FirstOrDefault(recipe => recipe.Name == name)
        ?? throw new InvalidInputException(
            "recipe", $"there is no recipe '{name}'", Spelling.Suggest(name, All.Select(recipe => recipe.Name)));
}
