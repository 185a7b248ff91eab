using System.Text.RegularExpressions;
using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// The tables that only libraries use: a row for each formula, with or without a header, or a row for each peak of named and
/// described signatures. Other tables are read as spectra.
/// </summary>
internal static partial class SignatureTable
{
    private static readonly string[] BareColumns = ["formula", "class", "tags", "notes"];

    /// <param name="table">The table, unread.</param>
    /// <param name="options">What the user says about it.</param>
    /// <param name="isOtherFormat">Whether the text can be read as spectra of another format.</param>
    public static bool Recognises(TableReader table, ReadOptions options, bool isOtherFormat)
    {
        var inferred = LayoutInference.Of(table, options);
        var layout = inferred.Score >= LayoutInference.Likely ? inferred.Layout : null;

        // Beside a formula and its m/z, one column of numbers may be a weight or a rank, but several are profiles.
        return !options.Statement.PlacesPeaks && (ReadHeader(table) is { } keys
            ? (HasPeakColumns(keys) || layout?.Shape != TableShape.Wide) && !(layout?.Shape == TableShape.Columns && Profiles(layout).Length > 1)
            : layout is null && !isOtherFormat && table.Preview.Count > 0 && 2 * table.Preview.Count(row => FormulaShape().IsMatch(row[0])) >= table.Preview.Count);
    }

    public static void Read(TableReader table, CatalogBuilder catalog)
    {
        if (ReadHeader(table) is not { } keys)
        {
            ReadBareFormulas(table, catalog);
        }
        else if (HasPeakColumns(keys))
        {
            ReadPeaks(table, keys, catalog);
        }
        else
        {
            if (LayoutInference.Of(table, catalog.Reporting).Layout is { Shape: TableShape.Columns } layout && Profiles(layout) is [var unused])
            {
                catalog.Reporting.Warn($"{table.Path}: " + new Doubt($"each row is read as a formula, and {Excerpt.Of(unused.Heading.Text)} not as a signature", "shape", "columns"));
            }

            ReadFormulas(table, keys, catalog);
        }
    }

    private static Column[] Profiles(TableLayout layout) => [.. layout.With(Role.Intensity).Where(column => !EntryFields.IsKnown(column.Heading.Key) && column.Heading.Key is not ("prior" or "weight"))];

    /// <summary>Moves to the header and gives its keys, without units such as "(%)"; null if there is none.</summary>
    private static string[]? ReadHeader(TableReader table)
    {
        for (int i = 0; i < table.Preview.Count; i++)
        {
            string[] keys = [.. table.Preview[i].Reverse().SkipWhile(string.IsNullOrEmpty).Reverse().Select(ColumnNames.KeyOf)];
            if (IsHeader(keys))
            {
                table.StartAt(i + 1);
                return keys;
            }
        }

        return null;
    }

    private static int NameColumn(string[] keys) => EntryFields.ColumnOf("name", keys) is >= 0 and var name ? name : EntryFields.ColumnOf("formula", keys);

    private static int PositionColumn(string[] keys) => ColumnNames.Find(keys, [.. ColumnNames.Mass, .. ColumnNames.Wavenumber]);

    private static int AbundanceColumn(string[] keys) => ColumnNames.Find(keys, [.. ColumnNames.Intensity, "fraction", "share", "percent"]);

    private static bool HasPeakColumns(string[] keys) => PositionColumn(keys) >= 0 && AbundanceColumn(keys) >= 0;

    /// <summary>With a column of ids, names only describe spectra. A name alone stands for a formula only under a heading such as "ion".</summary>
    private static bool IsHeader(string[] keys) => HasPeakColumns(keys)
        ? NameColumn(keys) >= 0 && !keys.Contains("id")
        : EntryFields.ColumnOf("formula", keys) >= 0 || keys is ["ion" or "ions" or "name" or "species" or "formulas"]
            || (keys.Contains("ion") && keys.Count(key => EntryFields.IsKnown(key) || ColumnNames.UnitOf(key) is not null) > 1);

    private static Dictionary<string, string> Cells(TableReader table, string[] keys) =>
        keys.Index().DistinctBy(key => key.Item).ToDictionary(key => key.Item, key => table.Text(key.Index));

    private static string[] Texts(TableReader table) => [.. Enumerable.Range(0, table.Filled).Select(table.Text)];

    /// <summary>The rows below the header that fit it. Joined tables repeat the header.</summary>
    private static IEnumerable<long> Rows(TableReader table, string[] keys, CatalogBuilder catalog)
    {
        while (table.Next())
        {
            if (table.Filled > keys.Length && keys.Length > 1)
            {
                catalog.Reporting.Skip(table.Error($"the row has {table.Filled} cells; expected {keys.Length}"));
            }
            else if (CellWords.IsSummary(table[0]) && catalog.TryFormula(table.Text(0)) is null)
            {
                catalog.Reporting.Warn(table.Error("a row of totals is left out").Message);
            }
            else if (!keys.Index().All(key => ColumnNames.KeyOf(table.Text(key.Index)) == key.Item))
            {
                yield return table.Line;
            }
        }
    }

    /// <summary>A row is several ions, one formula with a blank in it (Ca 2+), or a formula and its description.</summary>
    private static void ReadBareFormulas(TableReader table, CatalogBuilder catalog)
    {
        for (bool first = true; table.Next(); first = false)
        {
            string[] cells = Texts(table);
            cells = table.Separator == ' ' && cells is [var body, [>= '0' and <= '9' or '+' or '-', ..] charge, .. var rest] && charge[^1] is '+' or '-' ? [$"{body} {charge}", .. rest] : cells;
            if (first && cells[0].All(c => char.IsLetter(c) || c is ' ' or ':') && catalog.TryFormula(cells[0]) is null)
            {
                catalog.Reporting.Warn(table.Error($"{Excerpt.Of(string.Join(' ', cells))} is taken for a title").Message);
            }
            else if (cells.Skip(1).Any(cell => catalog.SignOfFormula(cell) is not null))
            {
                Array.ForEach(cells, formula => catalog.AddFormula(formula, new EntryFields([]), table.Path, table.Line));
            }
            else
            {
                string[] described = [.. cells.Take(BareColumns.Length - 1), string.Join(' ', cells.Skip(BareColumns.Length - 1))];
                catalog.AddFormula(cells[0], new EntryFields(BareColumns.Zip(described, KeyValuePair.Create)), table.Path, table.Line);
            }
        }
    }

    private static void ReadFormulas(TableReader table, string[] keys, CatalogBuilder catalog)
    {
        foreach (long line in Rows(table, keys, catalog))
        {
            var fields = new EntryFields(keys.Length > 1 ? Cells(table, keys) : new() { ["formula"] = string.Join(' ', Texts(table)) });
            catalog.AddFormula(fields.Formula ?? fields.Name ?? "", fields, table.Path, line);
        }
    }

    /// <summary>The rows of one name and polarity make a signature wherever they stand. A row with no name continues the one above.</summary>
    private static void ReadPeaks(TableReader table, string[] keys, CatalogBuilder catalog)
    {
        string Places(params IEnumerable<int> columns) => LayoutText.Places(columns.Where(column => column >= 0), table.Margin) is { Length: > 0 } places ? places : "none";
        int[] used = [NameColumn(keys), PositionColumn(keys), AbundanceColumn(keys), EntryFields.ColumnOf("polarity", keys)];

        // Only in an exported table, which states its bins, is "total" a name.
        var options = catalog.Reporting with
        {
            Statement = catalog.Reporting.Statement.Or([
                ("shape", "long"), ("rows", "scattered"), ("sample", "none"), ("time", "none"), ("size", "none"), ("retention", "none"),
                ("id", Places(used[0])), ("mz", Places(used[1])), ("intensity", Places(used[2])), ("polarity", Places(used[3])),
                ("keep", Places(Enumerable.Range(0, keys.Length).Except(used).Where(column => EntryFields.IsKnown(keys[column])))), .. keys.Contains("binwidth") ? [("summaries", "keep")] : Array.Empty<(string, string)>()]),
        };
        var inferred = LayoutInference.Of(table, options);
        var lists = PeakTableFormat.Read(table, inferred.Layout ?? throw new InputException(table.Path, null, inferred.Fault ?? TableRefusal.Explain(table) ?? "there is no signature in it"), "", options);
        foreach (var sides in lists.GroupBy(peaks => peaks.Line).Select(sides => sides.ToArray()))
        {
            if (sides is [var peaks])
            {
                catalog.AddPeaks(peaks, signFromName: true, isNamed: true);
            }
            else
            {
                options.Skip(new InputException(table.Path, sides[0].Line, $"{Excerpt.Of(sides[0].Id)} has a negative m/z but is not all negative; expected one polarity"));
            }
        }
    }

    /// <summary>Symbols, counts and brackets, or anything that ends in a sign. A word has two small letters in a row.</summary>
    [GeneratedRegex(@"^([A-Z][a-z]?|[\d()\[\]])*[A-Z][a-z]?[\d()\[\]]*$|^[A-Za-z(\[].*[-+−⁺⁻]\d?$", RegexOptions.NonBacktracking)]
    private static partial Regex FormulaShape();
}
