using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>How often particles of each true type were given each type: the confusion matrix of recognition. Immutable.</summary>
public sealed class TypeConfusion
{
    private readonly Dictionary<(string True, string Given), int> counts;

    /// <summary>Counts the particles, each as its true type and the type it was given.</summary>
    public TypeConfusion(IEnumerable<(string True, string Given)> particles)
    {
        var tally = particles.CountBy(particle => particle).ToList();
        counts = tally.ToDictionary();
        TrueTypes = [.. tally.Select(cell => cell.Key.True).Distinct()];
        GivenTypes = [.. TrueTypes.Union(tally.Select(cell => cell.Key.Given)).Where(type => type != ParticleType.UnknownName), ParticleType.UnknownName];
    }

    /// <summary>The rows, in order of appearance.</summary>
    public IReadOnlyList<string> TrueTypes { get; }

    /// <summary>The columns: the true types, any others that were given, and <see cref="ParticleType.UnknownName"/>.</summary>
    public IReadOnlyList<string> GivenTypes { get; }

    /// <summary>The number of particles.</summary>
    public int Total => counts.Values.Sum();

    /// <summary>The share of all particles that were given their true type.</summary>
    public double RecognitionRate => (double)TrueTypes.Sum(type => Count(type, type)) / Total;

    /// <summary>One cell.</summary>
    public int Count(string trueType, string givenType) => counts.GetValueOrDefault((trueType, givenType));

    /// <summary>The particles of a true type.</summary>
    public int Count(string trueType) => GivenTypes.Sum(given => Count(trueType, given));

    /// <summary>One cell as a share of its row. With the same type twice, it is that type's recognition rate.</summary>
    public double Share(string trueType, string givenType) => (double)Count(trueType, givenType) / Count(trueType);

    /// <summary>Writes the matrix as CSV: a row for each true type, with its size, its rate and a column for each type given.</summary>
    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Header(["true_type", "particles", "recognition_rate", .. GivenTypes]);
        foreach (string type in TrueTypes)
        {
            csv.Text(type).Number(Count(type)).Number(Share(type, type));
            foreach (string given in GivenTypes)
            {
                csv.Number(Count(type, given));
            }

            csv.EndRow();
        }
    }
}
