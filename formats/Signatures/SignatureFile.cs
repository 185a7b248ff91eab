using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Reads signatures from EDAM compound lists, tables of formulas or peaks, and everything that <see cref="SpectrumFile"/> reads,
/// folders too. The format is recognised by content. A repeated name gets a suffix and a record without peaks is left out, each
/// with a warning.
/// </summary>
public static class SignatureFile
{
    /// <summary>The signatures that are switched on, in the file's order.</summary>
    /// <exception cref="InputException">The file is missing, holds no signature, or has a bad record and nobody listens for skips.</exception>
    public static SignatureLibrary Read(string path, SignatureReadOptions? options = null) => ReadCatalog(path, options).ToLibrary();

    /// <summary>All signatures, with what the file says about them.</summary>
    /// <exception cref="InputException">As for <see cref="Read"/>.</exception>
    public static SignatureCatalog ReadCatalog(string path, SignatureReadOptions? options = null)
    {
        options ??= new SignatureReadOptions();
        using var file = InputFile.Open(path, options.Spectra.Cancellation);
        var catalog = new CatalogBuilder(path, options);
        if (CompoundList.Recognises(file))
        {
            CompoundList.Read(file.OpenText(options.Spectra.OnWarning), catalog);
            return catalog.Build();
        }

        var format = KnownFormats.Find(file);
        if (format is ExcelFormat && ReadSheets(file, catalog))
        {
            return catalog.Build();
        }

        bool mayBeTable = file.IsText && format is null or PeakTableFormat or EdamFormat;
        if (mayBeTable && SignatureTable.Recognises(new TableReader(new DelimitedRows(file.PeekText()), path, null), hasPeaks: format is not null))
        {
            SignatureTable.Read(file.OpenTable(options.Spectra.OnWarning), catalog);
            return catalog.Build();
        }

        foreach (var peaks in file.ReadAs(format ?? KnownFormats.Of(file), options.Spectra))
        {
            catalog.AddPeaks(peaks, signFromName: format is PeakTableFormat or ExcelFormat);
        }

        return catalog.Build();
    }

    /// <summary>Reads the sheets that hold signature tables. False if there is none, which leaves the workbook to be read as spectra.</summary>
    private static bool ReadSheets(InputFile file, CatalogBuilder catalog)
    {
        if (!file.IsPlainFile)
        {
            return false;
        }

        using var workbook = new Workbook(file, catalog.Reporting.Cancellation);
        List<string> others = [];
        bool found = false;
        do
        {
            var table = new TableReader(workbook, file.Path, catalog.Reporting.OnWarning);
            if (SignatureTable.Recognises(table, hasPeaks: (TableLayout.FromHeader(table) ?? TableLayout.WithoutHeader(table)) is not null))
            {
                SignatureTable.Read(table, catalog);
                found = true;
            }
            else if (table.Preview.Count > 0)
            {
                others.Add(Excerpt.Of(workbook.SheetName));
            }
        }
        while (workbook.NextSheet());

        if (found && others.Count > 0)
        {
            catalog.Reporting.Warn($"{file.Path}: left out sheets without a table of signatures: {string.Join(", ", others)}");
        }

        return found;
    }
}
