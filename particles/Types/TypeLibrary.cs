using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>What a library knows about kinds of particle.</summary>
/// <param name="Patterns">The user's own types, known by their spectra.</param>
/// <param name="OwnRules">Its rules, in order; none leaves it to the built-in ones.</param>
internal sealed record TypeLibrary(IReadOnlyList<ParticleType> Patterns, IReadOnlyList<TypeRule> OwnRules)
{
    private const string BuiltInFile = "types.txt";

    public static TypeLibrary None { get; } = new([], []);

    /// <summary>The built-in rules as their file has them, with its comments.</summary>
    public static string BuiltInText
    {
        get
        {
            using var reader = new StreamReader(typeof(TypeLibrary).Assembly.GetManifestResourceStream(BuiltInFile)!);
            return reader.ReadToEnd();
        }
    }

    public static IReadOnlyList<TypeRule> BuiltInRules => field ??= TypeRule.ParseAll(BuiltInFile, BuiltInText.Split('\n').Select((text, line) => (text, line + 1L)));

    public IReadOnlyList<TypeRule> Rules => OwnRules.Count > 0 ? OwnRules : BuiltInRules;

    /// <summary>With one more rule, after the sums at the top and before all else.</summary>
    public TypeLibrary With(TypeRule rule) => this with { OwnRules = [.. Rules.TakeWhile(IsSum), rule, .. Rules.SkipWhile(IsSum).Where(other => other != rule)] };

    private static bool IsSum(TypeRule rule) => rule.Kind == TypeRuleKind.Sum;
}
