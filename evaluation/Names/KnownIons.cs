using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

/// <summary>The true share of one ion on one peak.</summary>
/// <param name="Position">The peak's m/z.</param>
/// <param name="Formulas">In Hill order and without charge; any of them is right. None if the ion is unknown.</param>
/// <param name="Charge">The number of charges.</param>
/// <param name="Share">Of the whole spectrum.</param>
internal sealed record KnownIon(double Position, string[] Formulas, int Charge, double Share);

/// <summary>A truth table: <c>id</c>, <c>polarity</c>, <c>mz</c>, <c>ion</c> and <c>share</c>, with <c>A|B</c> for either and <c>?</c> for unknown.</summary>
internal sealed class KnownIons
{
    private readonly Dictionary<(string Id, Polarity Polarity), List<KnownIon>> bySpectrum = [];

    private KnownIons(string path) => Path = path;

    public string Path { get; }

    public int SpectrumCount => bySpectrum.Count;

    /// <summary>Null if the table does not have the spectrum.</summary>
    public IReadOnlyList<KnownIon>? Of(Spectrum spectrum) => bySpectrum.GetValueOrDefault((spectrum.Id, spectrum.Polarity));

    /// <exception cref="InputException">It is no such table.</exception>
    public static KnownIons Read(string path, ReadOptions options)
    {
        var header = NamedColumns.Find(path, columns => columns["ion", "formula"] >= 0 && columns["mz", "mass"] >= 0)
            ?? throw new InputException(path, null, File.Exists(path) ? "this is no truth table; expected the columns id, polarity, mz, ion and share" : "no such file");
        int id = header["id"], polarity = header["polarity"], mz = header["mz", "mass"], ion = header["ion", "formula"], share = header["share", "fraction"];
        if (id < 0 || share < 0)
        {
            throw header.Lacks(id < 0 ? "id" : "share");
        }

        var truth = new KnownIons(path);
        var atoms = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var row in header.Rows(options))
        {
            double position = row.Number(mz) ?? throw header.Wrong(row, mz, "a number");
            var sign = polarity < 0 ? (position < 0 ? Polarity.Negative : Polarity.Positive)
                : PolarityWords.Parse(NamedColumns.Cell(row, polarity)) ?? throw header.Wrong(row, polarity, "positive or negative");
            string text = NamedColumns.Cell(row, ion) is { Length: > 0 } given ? given : throw header.Wrong(row, ion, "a formula, or ? for unknown");
            string[] names = text.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            string[] formulas = [.. names.Where(name => name != "?").Select(name => atoms.TryGetValue(name, out string? known) ? known : atoms[name] = AtomsOf(name))];
            var key = (NamedColumns.Cell(row, id), sign);
            truth.bySpectrum.TryAdd(key, []);
            truth.bySpectrum[key].Add(new KnownIon(
                Math.Abs(position),
                formulas,
                names is [[.., '+', '+'], ..] ? 2 : 1,
                row.Number(share) is >= 0 and <= 1 and var value ? value : throw header.Wrong(row, share, "a share of the spectrum from 0 to 1")));
        }

        return truth.SpectrumCount > 0 ? truth : throw new InputException(path, null, "the truth table has no rows");
    }

    /// <summary>What two names share if they have the same atoms. A name that is no formula stands for itself.</summary>
    public static string AtomsOf(string name) => Formula.TryParse(name, out var formula) ? formula.HillNotation.TrimEnd('+', '-') : name;
}
