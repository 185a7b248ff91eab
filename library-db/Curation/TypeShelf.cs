using Labeling.Common;
using Labeling.Engine;

namespace Labeling.LibraryDb;

/// <summary>Saves particle types that were found in data.</summary>
internal static class TypeShelf
{
    /// <summary>Saves into a library database, which is made with the built-in ions if there is none. Returns false if that changed nothing.</summary>
    /// <param name="path">The database.</param>
    /// <param name="axis">That of the patterns.</param>
    /// <param name="description">For the library's history.</param>
    /// <param name="types">What to save.</param>
    /// <param name="replace">Whether a type of the same name loses its patterns, or keeps them beside the new ones.</param>
    public static bool Save(string path, Axis axis, string description, IReadOnlyList<ParticleType> types, bool replace) =>
        LibraryDatabase.OpenOrCreate(path, new LibraryContents(BuiltInIons.Catalog)).Change(description, contents => contents.Axis != axis
            ? throw new InputException(path, null, "the library lies on another axis than the spectra; no type was saved")
            : contents.ParticleTypes.Where(old => replace && types.Any(type => type.Name == old.Name)).Aggregate(contents, (left, old) => left.RemoveParticleType(old.Name)).AddParticleTypes(types)) is not null;
}
