using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The headings that peak tables use. In each list, an earlier one wins when a table has several.</summary>
internal static class ColumnNames
{
    public static IReadOnlyList<string> Id { get; } =
    [
        "id", "spectrumid", "specid", "particleid", "partid", "atomid", "scanid", "spectrum", "particle", "spectrumname", "particlename", "spectrumnumber",
        "particlenumber", "spectrumno", "particleno", "scan", "scannumber", "scannum", "scanno", "sampleid", "sample", "samplename", "filename", "file",
        "name", "title", "compound", "profile", "spec", "identifier",
    ];

    public static IReadOnlyList<string> Mass { get; } =
    [
        "mz", "moverz", "masstocharge", "masstochargeratio", "masscharge", "masschargeratio", "mq", "mzvalue", "mzvalues", "mzs", "peakmz", "measuredmz",
        "observedmz", "centroidmz", "peaklocation", "mass", "masses", "nominalmass", "mzda", "mzth", "massda", "amu",
    ];

    public static IReadOnlyList<string> Wavenumber { get; } = ["wavenumber", "wavenumbers", "wavenumbercm1", "wavenumberscm1", "cm1", "1cm", "wn"];

    /// <summary>Areas come before heights: they are what the amount of an ion is proportional to.</summary>
    public static IReadOnlyList<string> Intensity { get; } =
    [
        "intensity", "intensities", "peakintensity", "absoluteintensity", "absintensity", "area", "peakarea", "abundance", "abund", "int", "intens", "inten", "counts",
        "count", "ioncount", "ioncounts", "signal", "height", "peakheight", "relativeintensity", "relintensity", "relint", "relativearea", "relarea",
        "relativeabundance", "relabundance", "absorbance", "transmittance", "cps", "amplitude", "response", "value", "i", "y",
    ];

    public static IReadOnlyList<string> Polarity { get; } = ["polarity", "ionpolarity", "ionmode", "pol"];

    public static IReadOnlyList<string> Time { get; } = ["datetime", "timestamp", "acquisitiontime", "time", "date"];

    public static IReadOnlyList<string> Retention { get; } =
        ["retentiontime", "rt", "scantime", "retentiontimes", "rts", "rtsec", "rtinseconds", "retentionseconds", "times", "retentiontimemin", "rtmin", "timemin"];

    public static IReadOnlyList<string> Diameter { get; } =
    [
        "diameter", "size", "aerodynamicdiameter", "particlesize", "dva", "da", "diameterum", "diameterµm", "diameterμm", "sizeum", "dvaum", "daum",
        "diameternm", "sizenm", "dvanm", "danm",
    ];

    /// <summary>A heading as a key, without a unit in brackets. An ion such as I+ has none.</summary>
    public static string KeyOf(string heading) =>
        heading is [.., '+' or '-'] ? "" : Words.Key(heading.AsSpan().IndexOfAny('(', '[') is > 0 and var bracket ? heading.AsSpan(0, bracket) : heading);

    /// <summary>The column with the best of these names, or -1.</summary>
    public static int Find(string[] keys, IReadOnlyList<string> names) => names.Select(name => Array.IndexOf(keys, name)).FirstOrDefault(column => column >= 0, -1);

    /// <summary>What a column with this key measures, if it is an axis.</summary>
    public static AxisUnit? UnitOf(string key) => Mass.Contains(key) ? AxisUnit.MassToCharge : Wavenumber.Contains(key) ? AxisUnit.Wavenumber : null;

    public static bool IsCommentedHeader(ReadOnlySpan<char> line)
    {
        string[] keys = Array.ConvertAll(line.ToString().Split([' ', '\t', ',', ';', '#'], StringSplitOptions.RemoveEmptyEntries), KeyOf);
        return keys.Any(key => UnitOf(key) is not null)
            && keys.All(key => UnitOf(key) is not null || Intensity.Contains(key) || Id.Contains(key) || Polarity.Contains(key));
    }

    /// <summary>The signed m/z that heads a column of a wide table: 23, -35, mz23, m/z -35, 35-, neg35, or R's X23 and X.35.</summary>
    public static double? MassOf(string heading, TableReader table)
    {
        int first = heading.AsSpan().IndexOfAnyInRange('0', '9'), last = heading.AsSpan().LastIndexOfAnyInRange('0', '9');
        if (first < 0 || table.Number(heading.AsSpan(first, last + 1 - first)) is not { } mass)
        {
            return null;
        }

        string before = heading[..first], after = heading[(last + 1)..];
        string word = Words.Key(before + after).Replace("mz", "", StringComparison.Ordinal);
        var named = PolarityWords.Parse(word);
        if (named is null && word is not ("" or "x" or "m" or "mass" or "amu" or "da"))
        {
            return null;
        }

        bool negative = named == Engine.Polarity.Negative || before is "X." or "mz." || (before + after).AsSpan().ContainsAny('-', '\u2212');
        return negative && named != Engine.Polarity.Positive ? -mass : mass;
    }
}
