namespace Labeling.Results;

/// <summary>The SQL, markup and scripts that are built into this assembly.</summary>
internal static class Assets
{
    public static string Read(string fileName)
    {
        using var reader = new StreamReader(typeof(Assets).Assembly.GetManifestResourceStream(fileName)!);
        return reader.ReadToEnd();
    }
}
