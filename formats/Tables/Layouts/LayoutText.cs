namespace Labeling.Formats;

/// <summary>A layout in words, for people and for layout files.</summary>
internal static class LayoutText
{
    public static string NameOf(TableShape shape) => shape.ToString().ToLowerInvariant();

    public static string Explain(TableShape shape) => shape switch
    {
        TableShape.Long => "a row for each peak",
        TableShape.Wide => "a row for each spectrum",
        _ => "a column for each spectrum",
    };

    /// <summary>The key of <see cref="LayoutStatement"/> that gives a column this role.</summary>
    public static string KeyOf(Role role) => role switch
    {
        Role.None => "ignore",
        Role.Id => "sample",
        Role.Axis => "mz",
        Role.Attribute => "keep",
        _ => role.ToString().ToLowerInvariant(),
    };

    /// <summary>A column as a statement names it.</summary>
    public static string Place(int column, int margin) => FormattableString.Invariant($"#{column + margin + 1}");

    /// <summary>Columns as a statement names them, with neighbours as a range. One that reaches <paramref name="last"/> has no end.</summary>
    public static string Places(IEnumerable<int> columns, int margin, int last = -1) =>
        string.Join(',', columns.Order().Index().GroupBy(column => column.Item - column.Index, column => column.Item).Select(run =>
            Place(run.First(), margin) + (run.Count() == 1 ? "" : ".." + (run.Last() == last ? "" : Place(run.Last(), margin)))));

    /// <summary>Columns for a message: by heading, or else by number.</summary>
    public static string Listed(IEnumerable<Column> columns, int margin) =>
        ColumnNames.Listed([.. columns.Select(column => column.Heading.Text.Length > 0 ? column.Heading.Text : Place(column.Index, margin))]);

    /// <summary>The pairs that state this layout.</summary>
    public static IEnumerable<(string Key, string Value)> Pairs(TableLayout layout)
    {
        yield return ("shape", NameOf(layout.Shape));
        yield return ("header", layout.HeaderLines is var (from, to) ? FormattableString.Invariant($"{from}{(to > from ? $"..{to}" : "")}") : "none");
        if (layout.HeaderLines is null && layout.FirstLine > 1)
        {
            yield return ("data", Numbers.Format(layout.FirstLine.Value));
        }

        yield return ("id", layout.IdColumn < 0 ? "none" : Place(layout.IdColumn, layout.Margin));
        foreach (var role in layout.Columns.Where(column => column.Role != Role.Quantity && (column.Index != layout.IdColumn || column.Role != Role.Id)).GroupBy(column => column.Role).OrderBy(role => role.Key == Role.None).ThenBy(role => role.Key))
        {
            yield return (KeyOf(role.Key), Places(role.Select(column => column.Index), layout.Margin, role.Key == Role.Intensity && layout.Shape != TableShape.Long ? layout.Columns.Count - 1 : -1));
        }

        if (layout.Unit == Engine.AxisUnit.Wavenumber)
        {
            yield return ("unit", "wavenumber");
        }

        if (layout is { IsArray: true, ForeignUnit: null })
        {
            yield return ("masses", Numbers.Format(layout.With(Role.Intensity).First().Position) + "..");
        }
    }

    /// <summary>A layout file: what the user has stated, and the rest as it was inferred.</summary>
    public static string File(TableLayout layout, LayoutStatement stated)
    {
        var pairs = Pairs(layout).ToList();
        var all = pairs.Concat(stated.Pairs.Where(pair => pair.Key != "version" && pairs.TrueForAll(own => own.Key != pair.Key)));
        return $"# A table's layout, for ionlabel's --layout. Columns are counted from #1.\nversion = {LayoutStatement.Version}\n{string.Concat(all.Select(pair => $"{pair.Key} = {pair.Value}\n"))}";
    }
}
