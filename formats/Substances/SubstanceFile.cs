using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Substances as a table with a row for each ion: <c>substance</c>, <c>ion</c> and <c>yield</c>, and on any row of a substance
/// <c>laser_prior</c>, <c>ei_prior</c>, <c>reference</c>, <c>notes</c> and <c>format</c>. A row with no substance goes on with the one above.
/// </summary>
internal static class SubstanceFile
{
    /// <summary>The laser prior of a substance that is given none.</summary>
    public const double UsualPrior = 0.05;

    private const int Version = 1, MostRows = 200_000, MostTitleRows = 20;
    private const string Expected = "expected a table with the columns substance, ion and yield";

    public static void Write(string path, IEnumerable<Substance> substances) => AtomicFile.WriteText(path, text => Write(text, substances));

    public static void Write(TextWriter text, IEnumerable<Substance> substances)
    {
        var csv = new CsvWriter(text);
        csv.Header("substance", "ion", "yield", "laser_prior", "ei_prior", "reference", "notes", "format");
        foreach (var substance in substances)
        {
            foreach (var (place, (ion, yield)) in substance.Yields.Index())
            {
                var first = place == 0 ? substance : null;
                csv.Text(substance.Name).Text(ion).Number(yield).Number(first?.LaserPrior).Number(first?.ElectronPrior).Text(first?.Reference).Text(first?.Notes)
                    .Number(first is null ? null : Version).EndRow();
            }
        }
    }

    /// <summary>Reads all of a table, or none.</summary>
    /// <param name="path">The file.</param>
    /// <param name="knownIon">Given a substance's name and an ion as typed, returns the ion's name or throws <see cref="ArgumentException"/>.</param>
    /// <param name="options">Takes the warnings.</param>
    /// <exception cref="InputException">It is no such table, or has a bad row.</exception>
    public static List<Substance> Read(string path, Func<string, string, string> knownIon, ReadOptions? options = null)
    {
        var drafts = new OrderedDictionary<string, Draft>(StringComparer.OrdinalIgnoreCase);
        Draft? current = null;
        foreach (var (row, columns) in Rows(path, options))
        {
            string Cell(int column) => SpreadsheetText.Restore(row.Cells.ElementAtOrDefault(column) ?? "");
            double? Number(int column, string what) => Cell(column).Length == 0 ? null
                : row.Number(column) ?? throw new ArgumentException($"substance '{current!.Name}' has the {what} {Excerpt.Of(Cell(column))}; expected a number");
            try
            {
                if (Cell(columns.Name) is { Length: > 0 } name && !drafts.TryGetValue(name, out current))
                {
                    drafts[name] = current = new Draft(name, row.Line);
                }

                var draft = current ?? throw new ArgumentException("the row names no substance");
                string ion = knownIon(draft.Name, Cell(columns.Ion));
                double yield = Number(columns.Yield, "yield") ?? throw new ArgumentException($"substance '{draft.Name}' gives '{ion}' no yield; expected a number above 0");
                _ = new Substance(draft.Name, [new(ion, yield)], Number(columns.Laser, "prior") ?? 0, Number(columns.Electron, "prior") ?? 0);
                draft.Yields.Add(new(ion, yield));
                draft.Laser = draft.Agreed(draft.Laser, Number(columns.Laser, "prior"));
                draft.Electron = draft.Agreed(draft.Electron, Number(columns.Electron, "prior"));
                draft.Reference ??= Cell(columns.Reference) is { Length: > 0 } reference ? reference : null;
                draft.Notes ??= Cell(columns.Notes) is { Length: > 0 } notes ? notes : null;
            }
            catch (ArgumentException error)
            {
                throw new InputException(path, row.Line, error.Message, error);
            }
        }

        return drafts.Count > 0 ? [.. drafts.Values.Select(draft => draft.Finish(path))] : throw new InputException(path, null, $"there is no substance; {Expected}");
    }

    private static IEnumerable<(TextRow Row, Columns Columns)> Rows(string path, ReadOptions? options)
    {
        TextRow? header = null;
        Columns columns = default;
        foreach (var (count, row) in TextTable.Read(path, options).Index())
        {
            if (count == MostRows || (header is null && count == MostTitleRows))
            {
                throw new InputException(path, header is null ? null : row.Line, header is null ? Expected : $"the table has more than the {MostRows} rows that are read");
            }

            if (header is null)
            {
                string[] keys = [.. row.Cells.Select(cell => Words.Key(cell))];
                int Find(params string[] names) => Array.FindIndex(keys, names.Contains);
                columns = new(Find("substance", "name"), Find("ion", "formula"), Find("yield", "weight"), Find("laserprior", "prior", "laser"), Find("eiprior", "ei"), Find("reference", "source"), Find("notes", "note"), Find("format"));
                header = columns is { Name: >= 0, Ion: >= 0, Yield: >= 0 } ? row : null;
            }
            else if (!row.Cells.SequenceEqual(header.Cells))
            {
                yield return row.Number(columns.Format) is > Version and var version
                    ? throw new InputException(path, row.Line, FormattableString.Invariant($"the table has format {version}; expected at most {Version}, so update ionlabel"))
                    : (row, columns);
            }
        }
    }

    private readonly record struct Columns(int Name, int Ion, int Yield, int Laser, int Electron, int Reference, int Notes, int Format);

    private sealed class Draft(string name, long line)
    {
        public string Name => name;

        public List<KeyValuePair<string, double>> Yields { get; } = [];

        public double? Laser { get; set; }

        public double? Electron { get; set; }

        public string? Reference { get; set; }

        public string? Notes { get; set; }

        public double? Agreed(double? before, double? now) => before is null || now is null || before == now
            ? before ?? now
            : throw new ArgumentException(FormattableString.Invariant($"substance '{name}' has the priors {before} and {now} for one source; expected one"));

        public Substance Finish(string path)
        {
            try
            {
                return new Substance(name, Yields, Laser ?? (Electron is null ? UsualPrior : 0), Electron ?? 0) { Reference = Reference, Notes = Notes };
            }
            catch (ArgumentException error)
            {
                throw new InputException(path, line, error.Message, error);
            }
        }
    }
}
