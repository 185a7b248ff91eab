using Labeling.Common;
using Labeling.Particles;
using Labeling.Results;

namespace Labeling.Evaluation;

/// <summary>Finds the type that someone gave each particle, and accounts for the particles that have none.</summary>
/// <param name="column">The heading that holds types, in any letter case.</param>
/// <param name="onWarning">Hears of what is left out.</param>
internal sealed class KnownTypes(string column, Action<string> onWarning)
{
    private const int FewExamples = 3;
    private readonly HashSet<string> otherColumns = [];
    private long untyped;

    /// <summary>From each particle's own attribute, or by its id from a table.</summary>
    public IEnumerable<TypeExample> Of(IEnumerable<ParticleSpectra> particles, string? table)
    {
        var byId = table is null ? null : TypeTables.Read(table, onWarning, column).GroupBy(row => row.Id, row => row.Type).ToDictionary(rows => rows.Key, rows =>
            rows.Distinct(StringComparer.OrdinalIgnoreCase).ToList() is [var only] ? only : throw new InputException(table, null, $"it gives '{rows.Key}' several types; expected one for each id"));
        return particles.SelectMany(particle => Example(particle, byId is null ? Attribute(particle) : byId.GetValueOrDefault(particle.Id)));
    }

    /// <summary>From the types that a run has.</summary>
    public IEnumerable<TypeExample> Of(IEnumerable<LabeledParticle> particles) => particles.SelectMany(particle => Example(particle.ToSpectra(), particle.Type));

    /// <exception cref="InputException">No particle had a type.</exception>
    public void Finish(string input, IReadOnlyList<TypeExample> examples)
    {
        if (examples.Count == 0)
        {
            throw new InputException(input, null, $"no particle with signal has a type; expected a column '{column}', or a table of ids and types as --truth"
                + (otherColumns.Count > 0 ? $"; --column may name one of {string.Join(", ", otherColumns.Take(8))}" : ""));
        }

        if (untyped > 0)
        {
            onWarning(FormattableString.Invariant($"{untyped:N0} particles have no type, or are 'other' or 'unknown', and are left out"));
        }

        if (examples.CountBy(example => example.Type).Where(type => type.Value < FewExamples).Select(type => type.Key).ToList() is [_, ..] rare)
        {
            onWarning($"there are fewer than {FewExamples} examples of {string.Join(", ", rare.Take(8))}{(rare.Count > 8 ? " and more" : "")}, which is too few to learn or to score");
        }
    }

    private TypeExample[] Example(ParticleSpectra particle, string? type)
    {
        bool typed = !string.IsNullOrWhiteSpace(type) && !Census.IsNoType(type.Trim().ToLowerInvariant());
        untyped += typed ? 0 : 1;
        return typed ? [new(particle, type!.Trim())] : [];
    }

    private string? Attribute(ParticleSpectra particle)
    {
        var all = new[] { particle.Positive, particle.Negative }.SelectMany(spectrum => spectrum?.Particle?.Attributes.ToArray() ?? []).ToList();
        otherColumns.UnionWith(all.Select(attribute => attribute.Key));
        return all.Find(attribute => attribute.Key.Equals(column, StringComparison.OrdinalIgnoreCase)).Value;
    }
}
