namespace Labeling.Formats;

/// <summary>Peaks in a text table of any <see cref="TableShape"/>.</summary>
/// <param name="withHeader">Whether the columns are known by their headings, or else by their number.</param>
internal sealed class PeakTableFormat(bool withHeader) : ISpectrumFormat
{
    public string Name => "table";

    public static IEnumerable<PeakList> Read(TableReader table, TableLayout layout, string defaultId, ReadOptions options)
    {
        table.StartAt(layout.FirstRow);
        return layout.Shape switch
        {
            TableShape.Long => new LongTableReader(table, layout, defaultId, options).ReadAll(),
            TableShape.Wide => new WideTableReader(table, layout, options).ReadAll(),
            _ => SpectrumColumns.Read(table, layout, options),
        };
    }

    public bool Recognises(InputFile file) => file.IsText && LayoutOf(new TableReader(new DelimitedRows(file.PeekText()), file.Path, null)) is not null;

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var table = file.OpenTable(options.OnWarning);
        return Read(table, LayoutOf(table) ?? throw file.Error(null, "the table has no columns for m/z and intensity"), file.Stem, options);
    }

    private TableLayout? LayoutOf(TableReader table) => withHeader ? TableLayout.FromHeader(table) : TableLayout.WithoutHeader(table);
}
