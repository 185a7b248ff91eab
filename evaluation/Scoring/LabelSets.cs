using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>Labels as members of sets, where only their ranges count.</summary>
internal static class LabelSets
{
    /// <summary>Compares the ranges of two labels, in whatever order their ions are listed.</summary>
    public static IEqualityComparer<IReadOnlyList<IonLevel>> SameRanges { get; } = EqualityComparer<IReadOnlyList<IonLevel>>.Create(
        (first, second) => first!.Count == second!.Count && (first.SequenceEqual(second) || first.All(second.Contains)),
        levels => levels.Aggregate(0, (hash, level) => hash + HashCode.Combine(level.Name, level.Level)));

    /// <summary>The result of a method that gives nothing but labels. It has no errors and no quantities.</summary>
    public static LabelResult ResultOf(IReadOnlyCollection<IReadOnlyList<IonLevel>> labels, Thresholds thresholds) => new()
    {
        Status = labels.Count > 0 ? LabelStatus.Labeled : LabelStatus.NoLabel,
        LabelCount = labels.Count,
        Labels = [.. labels.Select(levels => new Label(double.NaN, levels))],
        Ions =
        [
            .. from level in labels.SelectMany(levels => levels)
               group level.Level by level.Name into ranges
               let alwaysTop = ranges.Count(range => range == thresholds.RangeCount - 1) == labels.Count
               select new IonResult(ranges.Key, alwaysTop ? Presence.Present : Presence.Uncertain, double.NaN, null, null),
        ],
    };
}
