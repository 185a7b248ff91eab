using System.Text.RegularExpressions;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;

namespace Labeling.Evaluation;

/// <summary>A spectrum whose ions are known.</summary>
/// <param name="Set">The name of its folder.</param>
/// <param name="Group">Its study or its formula. Spectra of one group are alike, and so never test each other.</param>
/// <param name="IsCompound">Whether the group is a formula, so that its spectra are all but copies.</param>
/// <param name="Spectrum">The spectrum.</param>
/// <param name="Ions">What its peaks are.</param>
internal sealed record KnownSpectrum(string Set, string Group, bool IsCompound, Spectrum Spectrum, IReadOnlyList<KnownIon> Ions);

/// <summary>Reads a folder with <c>spectra.csv</c>, <c>truth.csv</c>, and an <c>about.csv</c> that gives each id a <c>formula</c> or a <c>citation</c>.</summary>
internal static partial class KnownSpectra
{
    public static IEnumerable<string> FilesOf(string folder) => ((string[])["spectra.csv", "spectra-exact.csv", "truth.csv", "about.csv"]).Select(name => Path.Join(folder, name));

    /// <summary>With <paramref name="exact"/>, the spectra are those of <c>spectra-exact.csv</c>, if the folder has one.</summary>
    /// <exception cref="InputException">A file is missing or bad.</exception>
    public static List<KnownSpectrum> Read(string folder, ReadOptions options, bool exact = false)
    {
        string spectra = Path.Join(folder, exact && File.Exists(Path.Join(folder, "spectra-exact.csv")) ? "spectra-exact.csv" : "spectra.csv");
        string about = Path.Join(folder, "about.csv"), set = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        var truth = KnownIons.Read(Path.Join(folder, "truth.csv"), options);
        var header = NamedColumns.Find(about, columns => columns["id"] >= 0 && columns["formula", "citation", "study"] >= 0)
            ?? throw new InputException(about, null, "expected a table that gives each id a formula, a citation or a study");
        int id = header["id"], group = header["formula", "citation", "study"];
        bool compounds = header["formula"] >= 0;
        var groups = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var row in header.Rows(options))
        {
            // A citation is typed in many ways, but its authors, journal and year stay.
            string text = NamedColumns.Cell(row, group);
            groups[NamedColumns.Cell(row, id)] = compounds ? KnownIons.AtomsOf(text) : NamedColumns.Key(UpToYear().Match(text) is { Success: true } start ? start.Value : text);
        }

        return
        [
            .. SpectrumFile.Read(spectra, Axis.UnitMass, options).Where(spectrum => truth.Of(spectrum) is not null).Select(spectrum => new KnownSpectrum(
                set, groups.GetValueOrDefault(spectrum.Id) ?? throw new InputException(about, null, $"'{spectrum.Id}' has no row"), compounds, spectrum, truth.Of(spectrum)!)),
        ];
    }

    [GeneratedRegex(@"^\D*\d{4}")]
    private static partial Regex UpToYear();
}
