namespace Labeling.Common;

/// <summary>Reads the tables that are built into the assembly of a type.</summary>
internal static class EmbeddedTable
{
    /// <summary>The trimmed fields of each line, which bars separate. Empty lines and those starting with # are left out.</summary>
    public static IEnumerable<string[]> Rows(Type beside, string name)
    {
        using var reader = new StreamReader(beside.Assembly.GetManifestResourceStream(name)!);
        while (reader.ReadLine() is { } line)
        {
            if (line.Length > 0 && line[0] != '#')
            {
                yield return line.Split('|', StringSplitOptions.TrimEntries);
            }
        }
    }
}
