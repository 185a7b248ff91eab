using Labeling.Common;
using Labeling.Engine;

namespace Labeling.LibraryDb;

/// <summary>The ions of single-particle mass spectrometry that ionlabel knows without a library file, of both polarities.</summary>
public static class BuiltInIons
{
    /// <summary>Each ion with its formula, chemical class, tags and notes. Of two on one m/z, the commoner comes first.</summary>
    public static SignatureCatalog Catalog { get; } = On(Axis.UnitMass);

    /// <summary>The signatures with the built-in substances, ready for labeling.</summary>
    public static SignatureLibrary Library { get; } = Catalog.ToLibrary();

    /// <summary>The same ions on an m/z axis with other bins.</summary>
    /// <exception cref="ArgumentException">The axis is not m/z, or too fine to reach the heaviest ion.</exception>
    public static SignatureCatalog On(Axis axis) => new(
        EmbeddedTable.Rows(typeof(BuiltInIons), "ions.txt").Select(row => Formula.EntryOf(row[0], axis) with
        {
            Class = row[1],
            Tags = [row.ElementAtOrDefault(2) ?? ""],
            Notes = row.ElementAtOrDefault(3),
            Source = "built-in",
        }),
        axis)
    { Substances = BuiltInSubstances.Set };
}
