using System.Text.RegularExpressions;
using Labeling.Common;
using Labeling.Particles;

namespace Labeling.Formats;

/// <summary>
/// Reads the size distributions of an SMPS or APS as dN/dlogDp: a row for each scan with bin midpoints as headings, a column for
/// each scan, or a row for each time and diameter. Lines of settings may precede the table, as TSI's software writes them.
/// </summary>
internal sealed partial class CounterFile(string path, ReadOptions options)
{
    private const int MostBins = 2000, FewestInHeader = 2;

    /// <summary>No counter's bins reach this in micrometres, and every one's do in nanometres.</summary>
    private const double LargestMicrometres = 45;

    private readonly List<(string Stamp, long Line)> stamps = [];
    private readonly List<double[]> scans = [];
    private double[] midpoints = [];
    private string unitHint = "";

    /// <exception cref="InputException">It is no such table, or holds another quantity.</exception>
    public static SizeCounts Read(string path, ReadOptions? options = null) => new CounterFile(path, options ?? new ReadOptions()).Read();

    private static bool IsTimeWord(string cell) => Words.Key(cell) is var key && (key.Contains("date", StringComparison.Ordinal) || key.Contains("time", StringComparison.Ordinal) || key is "start");

    /// <summary>The places of the date and of the time of day among some headings. They are the same if one cell holds both.</summary>
    private static (int Date, int Clock)? TimePlaces(IEnumerable<string> headings)
    {
        var keys = headings.Select(heading => IsTimeWord(heading) ? Words.Key(heading) : "").ToList();
        int date = keys.FindIndex(key => key is "date" or "startdate"), clock = keys.FindIndex(key => key is "time" or "starttime"), any = keys.FindIndex(key => key.Length > 0);
        return date >= 0 && clock >= 0 ? (date, clock) : any >= 0 ? (any, any) : null;
    }

    private static string StampAt(Func<int, string?> cell, (int Date, int Clock) at) => at.Date == at.Clock ? cell(at.Date) ?? "" : $"{cell(at.Date)} {cell(at.Clock)}".Trim();

    /// <summary>Reads "14.6", "0,542 µm", "X14.6", "Dp_100nm" or "0.3-0.5".</summary>
    private static double? DiameterIn(TextRow row, int column) => row.Number(column) is { } number ? number > 0 ? number : null
        : BinHeading().Match(row.Cells[column]) is { Success: true } bin
        && bin.Groups["size"].Captures.Select(size => Fields.LoneNumber(size.Value) ?? 0).ToList() is var sizes && sizes[0] > 0 ? sizes.Count == 1 ? sizes[0] : Math.Sqrt(sizes[0] * sizes[1]) : null;

    /// <summary>The longest stretch of headings that are diameters.</summary>
    private static (int First, int Count) BinsAmong(TextRow row)
    {
        var best = (First: 0, Count: 0);
        for (int i = 0, first = 0; i < row.Cells.Count; i++)
        {
            first = DiameterIn(row, i) is null ? i + 1 : first;
            best = i + 1 - first > best.Count ? (first, i + 1 - first) : best;
        }

        return best;
    }

    [GeneratedRegex(@"^(?:[A-Za-z][A-Za-z_/ ]*)?(?<size>[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?)(?:\s*[-–]\s*(?<size>[0-9]*[.,]?[0-9]+))?[\s_(\[]*(?:[nuµμ]m)?[)\]]?$")]
    private static partial Regex BinHeading();

    [GeneratedRegex(@"(?<![a-z])(?:(?<nano>n)|[uµμ])m(?![a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    private SizeCounts Read()
    {
        using var rows = TextTable.Read(path, options).GetEnumerator();
        List<TextRow> above = [];
        while (scans.Count == 0 && above.Count < MostBins && rows.MoveNext())
        {
            var row = rows.Current;
            RefuseOtherQuantity(row);
            if (!ReadAcross(above, row, rows) && !ReadLong(row, rows) && !ReadDown(row, rows))
            {
                above.Add(row);
            }
        }

        if (scans.Count == 0 || midpoints.Length is < FewestInHeader or > MostBins)
        {
            throw new InputException(path, null, $"there are no size distributions in it; expected a time and then dN/dlogDp under 2 to {MostBins} diameters, or the columns time, diameter and dNdlogDp");
        }

        int[] order = [.. Enumerable.Range(0, midpoints.Length).OrderBy(bin => midpoints[bin])];
        var times = CounterTimes.Parse(path, stamps, options);
        return new SizeCounts(Edges(Array.ConvertAll(order, bin => midpoints[bin])), [.. scans.Select((scan, i) => new CounterScan(times[i], Array.ConvertAll(order, bin => scan[bin]))).OrderBy(scan => scan.Time)]);
    }

    private void RefuseOtherQuantity(TextRow row)
    {
        if (row.Cells.Select(cell => Words.Key(cell)).Where(key => key.Length > 0).ToArray() is [var setting, var value]
            && ((setting == "weight" && value != "number") || (setting == "units" && !value.Contains("dlog", StringComparison.Ordinal))))
        {
            throw new InputException(path, row.Line, $"the {setting} setting is {Excerpt.Of(row.Cells[1])}; expected an export of dw/dlogDp, weighted by number");
        }
    }

    /// <summary>A row for each scan.</summary>
    private bool ReadDown(TextRow header, IEnumerator<TextRow> rows)
    {
        var (first, count) = BinsAmong(header);
        var at = TimePlaces(header.Cells.Take(first)) ?? (first == 1 && header.Cells[0].Length == 0 ? (0, 0) : null);
        if (count < FewestInHeader || at is null)
        {
            return false;
        }

        midpoints = [.. Enumerable.Range(first, count).Select(column => DiameterIn(header, column)!.Value)];
        unitHint = string.Join(' ', header.Cells.Skip(first - 1).Take(count + 1).Where(cell => !IsTimeWord(cell)));
        while (rows.MoveNext())
        {
            var row = rows.Current;
            if (!row.Cells.SequenceEqual(header.Cells) && Words.Key(row.Cells[0]) is not ("total" or "sum" or "mean" or "average"))
            {
                stamps.Add((StampAt(row.Cells.ElementAtOrDefault, at.Value), row.Line));
                scans.Add([.. Enumerable.Range(first, count).Select(column => Density(row, column))]);
            }
        }

        return true;
    }

    /// <summary>A column for each scan, whose times stand in rows above the first bin.</summary>
    private bool ReadAcross(List<TextRow> above, TextRow firstBin, IEnumerator<TextRow> rows)
    {
        var at = TimePlaces(above.Select(row => row.Cells[0])) ?? (above is [.., { Cells: [_, var cell, ..] }] && CounterTimes.IsDate(cell) ? (above.Count - 1, above.Count - 1) : null);
        if (at is not var (date, _) || DiameterIn(firstBin, 0) is null || firstBin.Number(1) is null || above[date].Cells is not [_, { Length: > 0 }, ..])
        {
            return false;
        }

        List<TextRow> bins = [firstBin];
        while (rows.MoveNext() && DiameterIn(rows.Current, 0) is not null && bins.Count <= MostBins)
        {
            bins.Add(rows.Current);
        }

        midpoints = [.. bins.Select(row => DiameterIn(row, 0)!.Value)];
        unitHint = $"{above[^1].Cells[0]} {firstBin.Cells[0]}";
        for (int column = 1; above[date].Cells.ElementAtOrDefault(column) is { Length: > 0 }; column++)
        {
            stamps.Add((StampAt(row => above[row].Cells.ElementAtOrDefault(column), at.Value), above[date].Line));
            scans.Add([.. bins.Select(row => Density(row, column))]);
        }

        return true;
    }

    /// <summary>A row for each time and diameter.</summary>
    private bool ReadLong(TextRow header, IEnumerator<TextRow> rows)
    {
        var keys = header.Cells.Select(cell => Words.Key(cell)).ToList();
        int value = keys.FindIndex(key => key.Contains("dlog", StringComparison.Ordinal) && key is ['d', 'n' or 'w', ..]);
        int size = keys.FindIndex(key => key is ['d', 'p' or 'a' or 'm'] or ['d', 'p' or 'a' or 'm', _, 'm'] || key.StartsWith("diam", StringComparison.Ordinal) || key.StartsWith("size", StringComparison.Ordinal) || key.StartsWith("midpoint", StringComparison.Ordinal));
        if (value < 0 || size < 0 || BinsAmong(header).Count >= FewestInHeader || TimePlaces(header.Cells) is not { } at)
        {
            return false;
        }

        OrderedDictionary<string, (long Line, Dictionary<double, double> Bins)> byStamp = [];
        while (rows.MoveNext())
        {
            var row = rows.Current;
            string stamp = StampAt(row.Cells.ElementAtOrDefault, at);
            double diameter = row.Number(size) is > 0 and var number ? number : throw new InputException(path, row.Line, $"the diameter is {Excerpt.Of(row.Cells.ElementAtOrDefault(size))}; expected a number above 0");
            if (!(byStamp.TryGetValue(stamp, out var scan) ? scan : byStamp[stamp] = (row.Line, [])).Bins.TryAdd(diameter, Density(row, value)))
            {
                throw new InputException(path, row.Line, "this time and diameter came before; expected each pair once");
            }
        }

        (midpoints, unitHint) = ([.. byStamp.Values.SelectMany(scan => scan.Bins.Keys).Distinct().Take(MostBins + 1)], header.Cells[size]);
        stamps.AddRange(byStamp.Select(scan => (scan.Key, scan.Value.Line)));
        scans.AddRange(byStamp.Values.Select(scan => Array.ConvertAll(midpoints, diameter => scan.Bins.GetValueOrDefault(diameter, double.NaN))));
        return true;
    }

    /// <summary>A negative number is a data logger's mark for a missing value, unless it is small enough to be the noise of an inversion.</summary>
    private double Density(TextRow row, int column) => (row.Number(column), Words.Key(row.Cells.ElementAtOrDefault(column))) switch
    {
        ({ } number, _) => number <= -99 ? double.NaN : Math.Max(0, number),
        (_, "" or "na" or "nan" or "null") => double.NaN,
        _ => throw new InputException(path, row.Line, $"a concentration is {Excerpt.Of(row.Cells[column])}; expected dN/dlogDp as a number"),
    };

    /// <summary>Bins meet halfway between their midpoints, on the logarithmic scale.</summary>
    private double[] Edges(double[] rising)
    {
        if (rising.Distinct().Count() < rising.Length)
        {
            throw new InputException(path, null, "two size bins have the same diameter; expected each once");
        }

        bool nanometres = Unit().Match(unitHint) is { Success: true } unit ? unit.Groups["nano"].Success : rising[^1] > LargestMicrometres;
        double[] centres = Array.ConvertAll(rising, size => Math.Log10(size) - (nanometres ? 3 : 0));
        double[] inner = [.. centres.Zip(centres.Skip(1), (low, high) => (low + high) / 2)];
        return [2 * centres[0] - inner[0], .. inner, 2 * centres[^1] - inner[^1]];
    }
}
