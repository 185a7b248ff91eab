namespace Labeling.Formats;

/// <summary>Peak tables in the sheets of an Excel workbook (.xlsx, .xlsb or .xls), in any shape that a text table may have.</summary>
internal sealed class ExcelFormat : ISpectrumFormat
{
    public string Name => "excel";

    public bool Recognises(InputFile file) => file.Head is [0xD0, 0xCF, 0x11, 0xE0, ..]
        || (file.Head.StartsWith("PK"u8) && (file.Head.IndexOf("xl/"u8) >= 0 || file.Head.IndexOf("[Content_Types].xml"u8) >= 0));

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        using var workbook = new Workbook(file, options.Cancellation);
        List<string> others = [];
        string? firstFault = null;
        bool anyTable = false;
        do
        {
            string place = workbook.SheetCount > 1 ? $"{file.Path} [{workbook.SheetName}]" : file.Path;
            var table = new TableReader(workbook, place, options.OnWarning);
            if ((TableLayout.FromHeader(table) ?? TableLayout.WithoutHeader(table)) is { } layout)
            {
                // Sheets that are only called Positive and Negative hold the two spectra of one particle.
                var name = PolarityName.Of(workbook.SheetName);
                string id = workbook.SheetCount > 1 && name is not { Rest: "" } ? workbook.SheetName : file.Stem;
                foreach (var peaks in PeakTableFormat.Read(table, layout with { Polarity = layout.Polarity ?? name?.Polarity }, id, options))
                {
                    yield return peaks;
                }

                anyTable = true;
            }
            else if (table.Preview.Count > 0)
            {
                others.Add(Excerpt.Of(workbook.SheetName));
                firstFault ??= TableRefusal.Explain(table) is { } fault ? $"in {others[^1]}, {fault}" : null;
            }
        }
        while (workbook.NextSheet());

        if (!anyTable)
        {
            throw file.Error(null, $"no sheet holds a peak table; {firstFault ?? "expected columns for m/z and intensity, or a column for each m/z"}");
        }

        if (others.Count > 0)
        {
            options.Warn($"{file.Path}: left out sheets without a peak table: {string.Join(", ", others)}{(firstFault is null ? "" : $"; {firstFault}")}");
        }
    }
}
