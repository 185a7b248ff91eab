using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Writes signatures in the forms that <see cref="SignatureFile"/> reads. Abundances keep every digit.</summary>
public static class SignatureWriter
{
    /// <summary>CSV with a row for each peak. It holds all of a catalog.</summary>
    public static void WriteTable(TextWriter writer, SignatureCatalog catalog)
    {
        var csv = new CsvWriter(writer);
        csv.Header(["name", Heading(catalog.Axis), "abundance", .. EntryFields.Headings[1..]]);
        foreach (var entry in catalog.Entries)
        {
            string?[] fields = EntryFields.Of(entry, catalog.Axis);
            for (int i = 0; i < entry.Signature.Channels.Length; i++)
            {
                csv.Text(entry.Name).Number(catalog.Axis.PositionOf(entry.Signature.Channels[i])).Number(entry.Signature.Abundances[i]);
                Array.ForEach(fields[1..], field => csv.Text(field));
                csv.EndRow();
            }
        }
    }

    /// <summary>CSV with the axis first and a column for each signature. It holds names and patterns.</summary>
    public static void WriteColumns(TextWriter writer, SignatureCatalog catalog)
    {
        var csv = new CsvWriter(writer);
        var signatures = catalog.Entries.Select(entry => entry.Signature).ToList();
        csv.Header(signatures.Select(signature => signature.Name).Prepend(Heading(catalog.Axis)));
        var used = signatures.SelectMany(signature => signature.Channels.ToArray()).ToHashSet();

        // An infrared curve is read back by interpolation, so its zeros must be written too.
        var channels = catalog.Axis.Unit == AxisUnit.Wavenumber && used.Count > 0 ? Enumerable.Range(used.Min(), used.Max() - used.Min() + 1) : used.Order();
        foreach (int channel in channels)
        {
            csv.Number(catalog.Axis.PositionOf(channel));
            signatures.ForEach(signature => csv.Number(signature.Channels.BinarySearch(channel) is >= 0 and var place ? signature.Abundances[place] : 0));
            csv.EndRow();
        }
    }

    /// <summary>CSV with a row for each signature. It holds everything but the patterns, which a reader computes from the formulas.</summary>
    /// <exception cref="ArgumentException">An entry has no formula.</exception>
    public static void WriteFormulas(TextWriter writer, SignatureCatalog catalog)
    {
        var csv = new CsvWriter(writer);
        csv.Header(EntryFields.Headings);
        foreach (var entry in catalog.Entries)
        {
            _ = FormulaOf(entry);
            Array.ForEach(EntryFields.Of(entry, catalog.Axis), field => csv.Text(field));
            csv.EndRow();
        }
    }

    /// <summary>An EDAM compound list. It holds names, with blanks as underscores, atoms and charges.</summary>
    /// <param name="writer">Takes the text.</param>
    /// <param name="catalog">Entries with formulas.</param>
    /// <param name="atomsOf">Counts the atoms of a formula: <c>text => Formula.Parse(text).Atoms</c>.</param>
    /// <exception cref="ArgumentException">An entry has no formula.</exception>
    public static void WriteCompounds(TextWriter writer, SignatureCatalog catalog, Func<string, IReadOnlyDictionary<string, int>> atomsOf)
    {
        foreach (var entry in catalog.Entries)
        {
            string name = string.Concat(entry.Name.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? '_' : c));
            CompoundList.Write(writer, Numbers.TryParse(name, out _) ? "_" + name : name, entry.Charge, atomsOf(FormulaOf(entry)));
        }

        writer.Write(EdamLine.End + "\n");
    }

    /// <summary>EDAM signatures. They hold names, with blanks as underscores, and patterns.</summary>
    /// <exception cref="ArgumentException">The axis is not unit mass.</exception>
    public static void WriteEdam(TextWriter writer, SignatureCatalog catalog)
    {
        if (catalog.Axis != Axis.UnitMass)
        {
            throw new ArgumentException("EDAM signatures hold only whole m/z; write this library as a table");
        }

        var edam = new EdamWriter(writer, oneLine: true);
        foreach (var entry in catalog.Entries)
        {
            edam.Write(PeaksOf(entry, catalog.Axis));
        }
    }

    /// <summary>MSP records. They hold all of a catalog, but for line breaks in its text.</summary>
    /// <exception cref="ArgumentException">The axis is not m/z.</exception>
    public static void WriteMsp(TextWriter writer, SignatureCatalog catalog)
    {
        if (catalog.Axis.Unit != AxisUnit.MassToCharge)
        {
            throw new ArgumentException("MSP holds only mass spectra; write this library as a table");
        }

        foreach (var entry in catalog.Entries)
        {
            foreach (var (heading, text) in EntryFields.Headings.Zip(EntryFields.Of(entry, catalog.Axis)).Where(field => field is not ((_, "") or ("polarity", EntryFields.AnyPolarity))))
            {
                RecordText.WriteField(writer, heading switch { "polarity" => "Ion_mode", "notes" => "Comments", _ => char.ToUpperInvariant(heading[0]) + heading[1..] } + ": ", text);
            }

            RecordText.WriteField(writer, "Num Peaks: ", Numbers.Format(entry.Signature.Channels.Length));
            RecordText.WritePeaks(writer, PeaksOf(entry, catalog.Axis));
            writer.Write('\n');
        }
    }

    private static string Heading(Axis axis) => axis.Unit == AxisUnit.MassToCharge ? "mz" : "wavenumber";

    private static string FormulaOf(LibraryEntry entry) => entry.Formula ?? throw new ArgumentException($"'{entry.Name}' has no formula to write");

    private static PeakList PeaksOf(LibraryEntry entry, Axis axis) =>
        new(entry.Name, Array.ConvertAll(entry.Signature.Channels.ToArray(), axis.PositionOf), entry.Signature.Abundances);
}
