namespace Labeling.Formats;

/// <summary>Peaks in a text table of any <see cref="TableShape"/>.</summary>
/// <param name="withHeader">Whether the columns are known by their headings, or else by their number.</param>
internal sealed class PeakTableFormat(bool withHeader) : ISpectrumFormat
{
    public string Name => "table";

    public static IEnumerable<PeakList> Read(TableReader table, TableLayout layout, string defaultId, ReadOptions options)
    {
        foreach (string doubt in layout.Doubts)
        {
            options.Warn($"{table.Path}, line {table.LineOf(Math.Max(0, layout.FirstRow - 1))}: {doubt}");
        }

        table.StartAt(layout.FirstRow);
        return layout.Shape switch
        {
            TableShape.Long => new LongTableReader(table, layout, defaultId, options).ReadAll(),
            TableShape.Wide => new WideTableReader(table, layout, options).ReadAll(),
            _ => SpectrumColumns.Read(table, layout, defaultId, options),
        };
    }

    /// <summary>What a text lacks to be a peak table; null if it is no table of numbers.</summary>
    public static string? WhyRefused(InputFile file) => TableRefusal.Explain(Peek(file));

    public bool Recognises(InputFile file) => file.IsText && LayoutOf(Peek(file)) is not null;

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var table = file.OpenTable(options.OnWarning);
        table.PlainFile = file.IsPlainFile && file.Path != "-" ? (file.Path, options.Cancellation) : null;
        return Read(table, LayoutOf(table) ?? throw file.Error(null, "the table has no columns for m/z and intensity"), file.Stem, options);
    }

    private static TableReader Peek(InputFile file) => new(new DelimitedRows(file.PeekText()), file.Path, null);

    private TableLayout? LayoutOf(TableReader table) => withHeader ? TableLayout.FromHeader(table) : TableLayout.WithoutHeader(table);
}
