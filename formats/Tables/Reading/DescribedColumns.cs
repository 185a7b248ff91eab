namespace Labeling.Formats;

/// <summary>In the columns shape, applies rows such as "time" and "size" to the spectra, as the same columns apply to the rows of a wide table.</summary>
internal static class DescribedColumns
{
    public static void Apply(TableContext context, IReadOnlyList<(string Label, string[] Cells)> rows, IReadOnlyList<Run> runs)
    {
        string[][] spectra = [.. runs.Select(run => rows.Select(row => row.Cells.At(run.Column)).ToArray())];
        var layout = LayoutOf(context, rows, spectra);
        var cells = new RecordCells(context, layout, column => spectra.Select(spectrum => spectrum[column]));
        var polarities = layout.With(Role.Polarity).FirstOrDefault() is { } stated ? new PolarityCells(stated, context) : null;
        var row = new Row();
        foreach (var (run, own) in runs.Zip(spectra))
        {
            row.Fill(own);
            Engine.Polarity? polarity = null;
            run.Problem ??= polarities?.Read(row, continues: true, out polarity) is { } problem ? context.Table.Error($"column {Excerpt.Of(run.Record.Id)}: {problem}") : null;
            run.Record = cells.Describe(run.Record, row, null) with { Polarity = polarity ?? run.Record.Polarity };
        }
    }

    /// <summary>The role of each row, as if it were a column.</summary>
    public static TableLayout LayoutOf(TableContext context, IReadOnlyList<(string Label, string[] Cells)> rows, string[][] spectra)
    {
        var stated = LayoutStatement.None.Or(context.Stated.Pairs.Where(pair => pair.Key.EndsWith("-unit", StringComparison.Ordinal) || pair.Key == "ones"));
        var draft = new Draft(new Grid(context.Table, context.Options), [.. rows.Select(row => row.Label)], spectra, stated);
        Descriptors.FindPolarity(draft, headerStatesPolarity: false, isSigned: false, rowsArePeaks: false);
        Descriptors.FindTimeAndSize(draft);
        Array.ForEach(draft.Free, column => draft.Assign(column.Index, Role.Attribute));
        draft.Doubts.ForEach(doubt => context.WarnOnce(doubt.Text, doubt.Text));
        return new TableLayout(TableShape.Wide, draft.Columns) { SampleColumn = Array.FindIndex(draft.Columns, column => column.Heading.IsSample) };
    }
}
