using System.Globalization;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>One value of <c>--save</c>: the clusters that make up a particle type.</summary>
/// <param name="Clusters">Their numbers; null for the main clusters of a sample that holds this type alone.</param>
/// <param name="Name">The type's name.</param>
internal sealed record TypeAssignment(int[]? Clusters, string Name)
{
    public static TypeAssignment Parse(string typed)
    {
        var wrong = new ArgumentException($"--save has '{typed}'; expected clusters and a name, such as 1=sea-salt, 2,5=dust or all=soot");
        if (typed.Split('=', 2, StringSplitOptions.TrimEntries) is not [var clusters, { Length: > 0 } name])
        {
            throw wrong;
        }

        return name.Equals(ParticleType.UnknownName, StringComparison.OrdinalIgnoreCase) ? throw new ArgumentException($"--save has '{typed}'; '{name}' stands for particles of no type")
            : clusters.Equals("all", StringComparison.OrdinalIgnoreCase) ? new TypeAssignment(null, name)
            : new TypeAssignment([.. clusters.Split(',').Select(Number).Distinct()], name);

        int Number(string text) => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number) && number >= 1 ? number : throw wrong;
    }

    public ParticleType ToType(ClusterResult result) =>
        Clusters is null ? result.ToType(Name)
        : Clusters.Max() > result.Clusters.Count ? throw new ArgumentException($"--save names cluster {Clusters.Max()}, but there are {result.Clusters.Count}; no type was saved")
        : new ParticleType(Name, [.. Clusters.SelectMany(number => result.Clusters[number - 1].Patterns)]);
}
