namespace Labeling.LibraryDb;

/// <summary>Reads the tables under <c>Data/</c>, which are built into the assembly.</summary>
internal static class EmbeddedTable
{
    /// <summary>The trimmed fields of each line, which bars separate. Empty lines and those starting with # are left out.</summary>
    public static IEnumerable<string[]> Rows(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedTable).Assembly.GetManifestResourceStream(name)!);
        while (reader.ReadLine() is { } line)
        {
            if (line.Length > 0 && line[0] != '#')
            {
                yield return line.Split('|', StringSplitOptions.TrimEntries);
            }
        }
    }
}
