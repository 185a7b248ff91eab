using System.Globalization;

namespace Labeling.Engine.Tests;

/// <summary>Short ways to make libraries and spectra, and to compare labels.</summary>
internal static class Build
{
    public static TheoryData<SolverKind, SearchAlgorithm> EveryPath => new()
    {
        { SolverKind.Auto, SearchAlgorithm.DepthFirst },
        { SolverKind.Auto, SearchAlgorithm.Crawl },
        { SolverKind.Plain, SearchAlgorithm.DepthFirst },
        { SolverKind.Plain, SearchAlgorithm.Crawl },
    };

    /// <summary>A spectrum from "channel intensity channel intensity ...".</summary>
    public static Spectrum Spectrum(string peaks, Polarity polarity = Polarity.Positive)
    {
        var (_, channels, values) = Records($"s {peaks} -1").Single();
        return new Spectrum("s", polarity, channels, values);
    }

    /// <summary>A library from one "name channel abundance ..." for each signature.</summary>
    public static SignatureLibrary Library(params string[] signatures) => LibraryOf(string.Concat(signatures.Select(signature => signature + " -1 ")));

    public static SignatureLibrary SharedLibrary(string name)
    {
        string[] lines = File.ReadAllLines(Repository.SharedData("edam/" + name));
        return LibraryOf(string.Join(' ', char.IsAsciiDigit(lines[0][0]) ? lines[1..] : lines));
    }

    public static List<Spectrum> SharedSpectra(string name) =>
        [.. Records(File.ReadAllText(Repository.SharedData("edam/" + name))).Select(record => new Spectrum(record.Name, Polarity.Positive, record.Channels, record.Values))];

    public static LabelResult Label(SignatureLibrary library, string peaks, LabelOptions? options = null)
    {
        using var labeler = new Labeler(library, options);
        return labeler.Label(Spectrum(peaks));
    }

    /// <summary>A label as text such as "K+=2 Na+=1", in order of name.</summary>
    public static string Key(IEnumerable<(string Name, int Level)> levels) =>
        string.Join(' ', levels.Where(ion => ion.Level > 0).OrderBy(ion => ion.Name, StringComparer.Ordinal).Select(ion => $"{ion.Name}={ion.Level}"));

    public static string Key(this Label label) => Key(label.Levels.Select(ion => (ion.Name, ion.Level)));

    public static string[] Keys(this LabelResult result) => [.. result.Labels.Select(Key).Order(StringComparer.Ordinal)];

    public static IonResult Ion(this LabelResult result, string name) => result.Ions.Single(ion => ion.Name == name);

    private static SignatureLibrary LibraryOf(string text) => new(Records(text).Select(record => new Signature(record.Name, null, record.Channels, record.Values)));

    private static IEnumerable<(string Name, int[] Channels, double[] Values)> Records(string text)
    {
        string[] words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        for (int at = 0; at < words.Length;)
        {
            int end = Array.IndexOf(words, "-1", at + 1);
            double[][] pairs = [.. words[(at + 1)..end].Select(word => double.Parse(word, CultureInfo.InvariantCulture)).Chunk(2)];
            yield return (words[at], [.. pairs.Select(pair => (int)pair[0])], [.. pairs.Select(pair => pair[1])]);
            at = end + 1;
        }
    }
}
