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

    /// <summary>What holds many spectra, so that their ids may begin anew in each.</summary>
    public static IReadOnlyList<string> Sample { get; } =
        ["sample", "sampleid", "samplename", "run", "runid", "filename", "file", "dataset", "experiment", "measurement", "injection", "batch", "replicate"];

    /// <summary>Where pandas and R put the names of the columns that they stack.</summary>
    public static IReadOnlyList<string> Melted { get; } = ["variable", "key", "ind", "series"];

    public static IReadOnlyList<string> Mass { get; } =
    [
        "mz", "moverz", "masstocharge", "masstochargeratio", "masscharge", "masschargeratio", "mq", "mzvalue", "mzvalues", "mzs", "peakmz", "measuredmz",
        "observedmz", "centroidmz", "peaklocation", "mass", "masses", "nominalmass", "mzda", "mzth", "massda", "amu",
    ];

    public static IReadOnlyList<string> Wavenumber { get; } = ["wavenumber", "wavenumbers", "wavenumbercm1", "wavenumberscm1", "cm1", "1cm", "wn"];

    public static IReadOnlyList<string> Axis { get; } = [.. Mass, .. Wavenumber];

    /// <summary>Areas come before heights: they are what the amount of an ion is proportional to.</summary>
    public static IReadOnlyList<string> Intensity { get; } =
    [
        "intensity", "intensities", "peakintensity", "absoluteintensity", "absintensity", "area", "peakarea", "abundance", "abund", "int", "intens", "inten", "counts",
        "count", "ioncount", "ioncounts", "signal", "height", "peakheight", "relativeintensity", "relintensity", "relint", "relativearea", "relarea",
        "relativeabundance", "relabundance", "absorbance", "transmittance", "cps", "amplitude", "response", "value",
        "absolute", "abs", "relative", "rel", "i", "y",
    ];

    public static IReadOnlyList<string> Polarity { get; } = ["polarity", "ionpolarity", "ionmode", "pol"];

    public static IReadOnlyList<string> Time { get; } =
        ["datetime", "timestamp", "acquisitiontime", "time", "date", "datetimeutc", "timestamputc", "timeutc", "unixtime", "epoch", "datenum", "tseries"];

    public static IReadOnlyList<string> Retention { get; } =
        ["retentiontime", "rt", "scantime", "retentiontimes", "rts", "rtsec", "rtinseconds", "retentionseconds", "times", "retentiontimemin", "rtmin", "timemin"];

    public static IReadOnlyList<string> Diameter { get; } =
    [
        "diameter", "size", "aerodynamicdiameter", "particlesize", "dva", "da", "diameterum", "diameterµm", "diameterμm", "sizeum", "dvaum", "daum",
        "diameternm", "sizenm", "dvanm", "danm", "dp", "dpum", "dpnm", "dae",
    ];

    /// <summary>What peak pickers and people note about a single peak.</summary>
    public static IReadOnlyList<string> PeakDetail { get; } =
    [
        "ion", "formula", "assignment", "annotation", "species", "peak", "peakid", "peakno", "peaknumber", "feature", "resolution", "res", "fwhm", "width", "sn", "snr",
        "noise", "baseline", "error", "ppm", "mzmin", "mzmax", "rtmax", "npeaks",
    ];

    /// <summary>Whether the heading is one that pandas, R, Igor or a person gives to row numbers.</summary>
    public static bool IsIndex(string key) => key is "" or "index" or "idx" or "unnamed0" or "unnamed01" or "level0" or "x" or "1" or "row" or "rowid" or "point" or "no" or "nr";

    /// <summary>Whether it surely tells spectra apart. A name may be that of a peak.</summary>
    public static bool IsSureId(string key) => (Id.Contains(key) && key is not ("name" or "title" or "compound")) || Sample.Contains(key);

    public static bool MayHoldPolarity(string key) =>
        Polarity.Contains(key) || key is "mode" or "iontype" or "charge" or "z" or "sign" or "ionizationmode" or "ionisationmode" or "scanmode" or "msmode" or "scanpolarity";

    /// <summary>Whether a column beside those of spectra describes their peaks or sums them up.</summary>
    public static bool IsNoSpectrum(string key) =>
        PeakDetail.Contains(key) || Retention.Contains(key) || MayHoldPolarity(key) || Axis.Contains(key) || key is "total" or "sum" or "grandtotal" or "sd" or "stdev" or "stddev";

    /// <summary>Whether the heading is known to stand for something else than m/z.</summary>
    public static bool IsNoAxis(string key) =>
        Id.Contains(key) || Time.Contains(key) || Retention.Contains(key) || Diameter.Contains(key) || key is "index" or "channel" or "tof" or "wavelength";

    /// <summary>What a key has before or after the longest of these names: "1" in mz1. Null if it has none of them.</summary>
    public static string? Beside(string key, IReadOnlyList<string> names) => names.Contains(key) ? "" : names.Where(name => name.Length > 1)
        .Select(name => key.StartsWith(name, StringComparison.Ordinal) ? key[name.Length..] : key.EndsWith(name, StringComparison.Ordinal) ? key[..^name.Length] : null)
        .OfType<string>().MinBy(rest => rest.Length);

    /// <summary>The first few headings, for a message.</summary>
    public static string Listed(IReadOnlyList<string> headings) => string.Join(", ", headings.Take(4).Select(heading => Excerpt.Of(heading))) + (headings.Count > 4 ? ", ..." : "");

    /// <summary>As <see cref="KeyOf"/>, but "neg m/z" is an m/z, and "pos_area" or "positive" alone an intensity.</summary>
    public static string KeyWithoutPolarity(string heading) => PolarityName.Of(heading) switch
    {
        { Rest: "", IsSign: false } => "intensity",
        { } name when KeyOf(name.Rest) is { Length: > 1 } key && (Mass.Contains(key) || Intensity.Contains(key)) => key,

        // An ion such as Na+ must not pass for a column without a heading.
        { IsSign: true } when heading is [.., '+' or '-'] => heading[^1..],
        _ => KeyOf(heading),
    };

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
