namespace Labeling.Engine;

/// <summary>Ions whose largest peaks share a channel, where the spectrum leaves open which of them it is.</summary>
internal static class Rivals
{
    /// <summary>Each group with its position on the library's axis, by rising position.</summary>
    public static IEnumerable<IGrouping<double, IonResult>> In(LabelResult result, SignatureLibrary library) => result.Ions
        .Where(ion => result.Status == LabelStatus.Labeled && ion.Presence != Presence.Minor)
        .GroupBy(ion => PositionOf(ion, library))
        .Where(group => group.Count() > 1 && group.Any(ion => ion.Presence == Presence.Uncertain))
        .OrderBy(group => group.Key);

    public static double PositionOf(IonResult ion, SignatureLibrary library) => library.Axis.PositionOf(library.Signatures[library.IndexOf(ion.Name)].BaseChannel);

    /// <summary>
    /// The best fit in short, largest first. An ion that the spectrum can be explained without is named with its rivals, in the
    /// library's order and with their joint quantity, as "K+ or C3H3+"; if it has none, it gets a question mark.
    /// </summary>
    public static IEnumerable<IonQuantity> Summary(LabelResult result, SignatureLibrary library) => result.Ions
        .GroupBy(ion => PositionOf(ion, library))
        .SelectMany(group =>
        {
            var open = group.Where(ion => !IsNeeded(ion) && ion.Presence == Presence.Uncertain).OrderBy(ion => library.IndexOf(ion.Name)).ToList();
            var single = group.Where(ion => open.Count < 2 || !open.Contains(ion)).Select(ion => new IonQuantity(ion.Name + (IsNeeded(ion) ? "" : "?"), ion.Quantity));
            return open.Count < 2 ? single : single.Append(new IonQuantity(string.Join(" or ", open.Select(ion => ion.Name)), open.Sum(ion => ion.Quantity)));
        })
        .OrderByDescending(ion => ion.Quantity);

    private static bool IsNeeded(IonResult ion) => ion.Min is { } least ? least > 0 : ion.Presence != Presence.Uncertain;
}
