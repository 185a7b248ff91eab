using System.Text.RegularExpressions;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// The tables that only libraries use: a row for each formula, with or without a header, or a row for each peak of named and
/// described signatures. Other tables are read as spectra.
/// </summary>
internal static partial class SignatureTable
{
    private static readonly string[] BareColumns = ["formula", "class", "tags", "notes"];

    /// <param name="table">The table, unread.</param>
    /// <param name="hasPeaks">Whether it can be read as spectra too.</param>
    public static bool Recognises(TableReader table, bool hasPeaks) => ReadHeader(table) is { } keys
        ? HasPeakColumns(keys) || !hasPeaks || TableLayout.FromHeader(table)?.Shape != TableShape.Wide
        : !hasPeaks && table.Preview.Count > 0 && 2 * table.Preview.Count(row => FormulaShape().IsMatch(row[0])) >= table.Preview.Count;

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
            ReadFormulas(table, keys, catalog);
        }
    }

    /// <summary>Moves to the header and gives its keys, without units such as "(%)"; null if there is none.</summary>
    private static string[]? ReadHeader(TableReader table)
    {
        for (int i = 0; i < table.Preview.Count; i++)
        {
            string[] keys = [.. table.Preview[i].Reverse().SkipWhile(string.IsNullOrEmpty).Reverse().Select(ColumnNames.KeyOf)];
            if (IsHeader(keys))
            {
                bool unitsFollow = HasPeakColumns(keys) && table.Preview.ElementAtOrDefault(i + 1) is { } below
                    && Words.Key(below.ElementAtOrDefault(NameColumn(keys))) is "" or "unit" or "units" && !below.Any(cell => table.Number(cell) is not null);
                table.StartAt(i + (unitsFollow ? 2 : 1));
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

    /// <summary>The rows below the header that fit it. Joined tables repeat the header; only in an exported one, which states its bins, is "total" a name.</summary>
    private static IEnumerable<long> Rows(TableReader table, string[] keys, CatalogBuilder catalog)
    {
        while (table.Next())
        {
            if (table.Filled > keys.Length && keys.Length > 1)
            {
                catalog.Reporting.Skip(table.Error($"the row has {table.Filled} cells; expected {keys.Length}"));
            }
            else if (TableLayout.IsTotal(table[0]) && !keys.Contains("binwidth"))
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
        var (nameColumn, polarityColumn) = (NameColumn(keys), EntryFields.ColumnOf("polarity", keys));
        var patterns = new OrderedDictionary<(string Name, string Polarity), Pattern>();
        (string Name, string Polarity) key = ("", "");
        foreach (long line in Rows(table, keys, catalog))
        {
            bool continues = (table[nameColumn].IsEmpty || table.Text(nameColumn) == key.Name) && table[polarityColumn].IsEmpty;
            key = continues ? key : (table[nameColumn].IsEmpty ? key.Name : table.Text(nameColumn), table.Text(polarityColumn).ToUpperInvariant());
            if (!patterns.TryGetValue(key, out var pattern))
            {
                patterns.Add(key, pattern = new Pattern(line, keys, Cells(table, keys)));
            }

            pattern.AddRow(table, key.Name);
        }

        foreach (var ((name, _), pattern) in patterns)
        {
            pattern.AddTo(catalog, name, table.Path);
        }
    }

    /// <summary>Symbols, counts and brackets, or anything that ends in a sign. A word has two small letters in a row.</summary>
    [GeneratedRegex(@"^([A-Z][a-z]?|[\d()\[\]])*[A-Z][a-z]?[\d()\[\]]*$|^[A-Za-z(\[].*[-+−⁺⁻]\d?$", RegexOptions.NonBacktracking)]
    private static partial Regex FormulaShape();

    private sealed class Pattern(long line, string[] keys, Dictionary<string, string> cells)
    {
        private readonly int positionColumn = PositionColumn(keys), abundanceColumn = AbundanceColumn(keys);
        private readonly List<double> positions = [], abundances = [];
        private InputException? problem;

        private AxisUnit Unit => ColumnNames.UnitOf(keys[positionColumn])!.Value;

        public void AddRow(TableReader table, string name)
        {
            if (!table.TryNumber(positionColumn, out double position))
            {
                problem ??= table.Error($"a peak of {Excerpt.Of(name)} lies at {Excerpt.Of(table[positionColumn])}; expected a number");
            }

            double? abundance = table[abundanceColumn] is [.. var digits, '%'] ? table.Number(digits.Trim()) / 100 : table.Number(table[abundanceColumn]);
            if (abundance is null || (abundance < 0 && Unit == AxisUnit.MassToCharge))
            {
                problem ??= table.Error($"a peak of {Excerpt.Of(name)} has the abundance {Excerpt.Of(table[abundanceColumn])}; expected a number of 0 or more");
            }

            positions.Add(position);
            abundances.Add(abundance ?? 0);
        }

        public void AddTo(CatalogBuilder catalog, string name, string path)
        {
            var fields = new EntryFields(cells);
            Polarity? polarity = null;
            try
            {
                polarity = !positions.Exists(position => position < 0) ? fields.Polarity
                    : fields.Polarity != Polarity.Positive && !positions.Exists(position => position > 0) ? Polarity.Negative
                    : throw new ArgumentException($"{Excerpt.Of(name)} has a negative m/z but is not all negative; expected one polarity");
            }
            catch (ArgumentException error)
            {
                problem ??= new InputException(path, line, error.Message, error);
            }

            if (problem is not null)
            {
                catalog.Reporting.Skip(problem);
                return;
            }

            // Patterns that state their bins are already binned; other infrared tables sample a curve.
            var peaks = new PeakList(name, [.. positions.Select(Math.Abs)], [.. abundances])
            {
                Polarity = polarity,
                Unit = Unit,
                IsProfile = Unit == AxisUnit.Wavenumber && !cells.ContainsKey("binwidth"),
                IsTransmittance = keys[abundanceColumn] == "transmittance",
                Metadata = cells,
                Path = path,
                Line = line,
            };
            catalog.AddPeaks(peaks, signFromName: true);
        }
    }
}
