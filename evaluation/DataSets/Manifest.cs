using System.Text.Json;
using System.Text.Json.Serialization;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>What a folder of generated data holds, and how it was made.</summary>
internal sealed record Manifest(int Version, ManifestLibrary Library, IReadOnlyList<ManifestSet> Sets)
{
    public const string FileName = "manifest.json";
    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static Manifest Read(string path)
    {
        const string Expected = "expected a manifest written by 'ionlabel generate'";
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            if (document.RootElement.GetProperty("version").GetInt32() is > CurrentVersion and var version)
            {
                throw new InputException(path, null, $"the manifest has version {version}, and this program reads up to {CurrentVersion}; update ionlabel");
            }

            var manifest = document.Deserialize<Manifest>(Json)!;
            return manifest.Sets.Contains(null) || manifest.Library.Groups.Contains(null) ? throw new InputException(path, null, $"a list holds null; {Expected}") : manifest;
        }
        catch (Exception error) when (error is JsonException or ArgumentException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            string place = error is JsonException { Path: { } member } ? $" at {member}" : error is ArgumentException ? $" ({error.Message})" : "";
            throw new InputException(path, null, $"the content is damaged or of another kind{place}; {Expected}", error);
        }
    }

    public void Write(string path) => AtomicFile.WriteText(path, text => text.WriteLine(JsonSerializer.Serialize(this, Json)));
}

/// <summary>The parts of a synthetic library by name. The patterns are in the two signature files.</summary>
internal sealed record ManifestLibrary(string Hash, string UnknownsHash, int Channels, Polarity Polarity, IReadOnlyList<ManifestGroup> Groups)
{
    public static ManifestLibrary Of(SyntheticLibrary library) => new(
        library.Known.Hash,
        library.Unknowns.Hash,
        library.Channels,
        library.Polarity,
        [.. library.Groups.Select(group => new ManifestGroup([.. group.Members.Select(member => member.Name)], group.Unknown.Name))]);

    public bool IsSameAs(ManifestLibrary other) => this with { Groups = other.Groups } == other;
}

internal sealed record ManifestGroup(IReadOnlyList<string> Members, string Unknown);

/// <summary>One set of spectra. Its paths are written for scripts, and never read: they follow from the name and the format.</summary>
internal sealed record ManifestSet(SpectrumRecipe Recipe, int Seed, SpectrumFormat Format)
{
    public string Spectra => $"spectra/{Recipe.Name}{Extension}";

    public string Ideal => $"ideal/{Recipe.Name}{Extension}";

    public string Quantities => $"quantities/{Recipe.Name}.csv";

    internal string[] Files => [Spectra, Ideal, Quantities];

    private string Extension => Format switch { SpectrumFormat.Edam => ".txt", SpectrumFormat.Arff => ".arff", _ => ".csv" };
}
