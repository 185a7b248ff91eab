using System.Globalization;
using System.Text;

namespace Labeling.Formats.Tests;

/// <summary>Known particles, written in a random combination of the features that real tables have.</summary>
internal sealed class RandomTable
{
    private readonly Random random;
    private readonly int[] masses;
    private readonly bool hasTime, hasSize, hasSite, hasComma;
    private readonly string blank, idHeading, timeHeading, sizeHeading, mzHeading, timeFormat;
    private readonly string[] words;

    public RandomTable(int seed)
    {
        random = new Random(seed);
        bool bothPolarities = random.Next(4) > 0;
        IEnumerable<int> Draw(int sign) => Enumerable.Range(0, random.Next(3, Chance(10) ? 120 : 9)).Select(_ => sign * random.Next(12, 300));
        masses = [.. Draw(1).Concat(bothPolarities ? Draw(-1) : []).Distinct().Order()];
        masses = Chance(2) ? masses : [.. masses.OrderBy(mass => (mass < 0, Math.Abs(mass)))];
        (hasTime, hasSize, hasSite, hasComma) = (Chance(2), Chance(2), Chance(2), Chance(4));
        (blank, idHeading, mzHeading) = (Pick("0", "0", "", "NA", "NaN", "--"), Pick("id", "Particle ID", "particle", "Spectrum"), Pick("mz", "m/z", "m.z", "M/Z (Th)", "mass"));
        (timeHeading, sizeHeading) = (Pick("time", "Date/Time", "timestamp", "start_time_utc"), Pick("size (nm)", "Dva..nm.", "diameter_nm", "Size_nm_"));
        timeFormat = Pick("yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss", "dd.MM.yyyy HH:mm:ss", "dd-MMM-yyyy HH:mm:ss", "yyyy/MM/dd HH:mm:ss 'UTC'");
        words = Pick<string[]>(["positive", "negative"], ["pos", "neg"], ["+", "-"], ["POS", "NEG"]);
        string prefix = Pick("p", "run1_", "A-");
        Particles = [.. Enumerable.Range(1, random.Next(2, Chance(10) ? 150 : 7)).Select(i => new Particle(
            $"{prefix}{i}",
            hasTime ? new DateTime(2021, 3, 14).AddSeconds(977 * i) : null,
            hasSize ? random.Next(100, 3000) : null,
            hasSite ? Pick("roof", "street") : null,
            masses.Where((_, k) => (k + i) % masses.Length < 2 || Chance(2)).ToDictionary(mass => mass, _ => random.Next(4, 40_000) / 4.0)))];
        var rows = random.Next(4) switch { 0 => Long(), 1 => Melted(), 2 => Wide(), _ => Columns() };
        Text = Join(rows);
    }

    public Particle[] Particles { get; }

    public string Text { get; }

    private string[] Headings => [.. hasTime ? [timeHeading] : Array.Empty<string>(), .. hasSize ? [sizeHeading] : Array.Empty<string>(), .. hasSite ? ["site"] : Array.Empty<string>()];

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string Number(double value) => value.ToString(CultureInfo.InvariantCulture).Replace('.', hasComma ? ',' : '.');

    private string Value(Particle particle, int mass) => particle.Peaks.TryGetValue(mass, out double value) ? Number(value) : blank;

    private string Sum(IEnumerable<Particle> some, IEnumerable<int> over) => Number(some.Sum(particle => over.Sum(mass => particle.Peaks.GetValueOrDefault(mass))));

    private string Word(int mass) => words[mass < 0 ? 1 : 0];

    private string[] Described(Particle particle) =>
        [.. new[] { particle.Time?.ToString(timeFormat, CultureInfo.InvariantCulture), particle.Nanometres is { } size ? Number(size) : null, particle.Site }.OfType<string>()];

    /// <summary>As typed, or as R or MATLAB make a name of it.</summary>
    private Func<int, string> Names()
    {
        string[] forms = Pick<string[]>(
            ["mz#", "mz-#"], ["m/z #", "m/z -#"], ["X#", "X.#"], ["x#", "x_#"], ["m.z.#", "m.z..#"], ["pos_#", "neg_#"], ["m/z # (Hz)", "m/z -# (Hz)"], ["# CxHy+", "# CxOy-"], ["mz#", "mz.#"], ["#+", "#-"]);
        return mass => forms[mass < 0 ? 1 : 0].Replace("#", Number(Math.Abs(mass)), StringComparison.Ordinal);
    }

    private List<string[]> Long()
    {
        bool isSigned = Chance(2), hasHeight = Chance(2), isMerged = Chance(4), hasTotal = Chance(4);
        string[] header = [idHeading, .. Headings, mzHeading, Pick("intensity", "Peak Area", "counts", "area (a.u.)"), .. isSigned ? Array.Empty<string>() : [Pick("polarity", "mode", "ion")], .. hasHeight ? ["height", "S/N"] : Array.Empty<string>()];
        List<string[]> rows = [header];
        foreach (var particle in Particles)
        {
            foreach (var (k, mass) in masses.Where(mass => particle.Peaks.ContainsKey(mass) || blank != "0").Index())
            {
                string[] own = [particle.Id, .. Described(particle)];
                rows.Add([.. own.Select(cell => isMerged && k > 0 ? "" : cell), Number(isSigned ? mass : Math.Abs(mass)), Value(particle, mass),
                    .. isSigned ? Array.Empty<string>() : [Word(mass)], .. hasHeight ? [Number(random.Next(255)), Number(random.Next(99))] : Array.Empty<string>()]);
            }
        }

        rows.AddRange(hasTotal ? [[.. header.Select((_, i) => i == 0 ? "Total" : i == Headings.Length + 2 ? Sum(Particles, masses) : "")]] : []);
        int[] order = [.. Enumerable.Range(0, header.Length)];
        random.Shuffle(order.AsSpan(Chance(2) ? 0 : header.Length));
        return WithRowNumbers(rows.ConvertAll(row => Array.ConvertAll(order, i => row[i])), 1);
    }

    private List<string[]> Melted()
    {
        var name = Chance(2) ? Names() : null;
        return WithRowNumbers(
            [[idHeading, .. Headings, name is null ? mzHeading : Pick("variable", "name", "key"), "value"],
                .. masses.SelectMany(mass => Particles.Select(particle => (string[])[particle.Id, .. Described(particle), name?.Invoke(mass) ?? Number(mass), Value(particle, mass)]))],
            1);
    }

    private List<string[]> Wide()
    {
        var name = Chance(2) ? Names() : null;
        bool hasPolarityRow = name is null && Chance(2), hasTotal = Chance(4), isBehind = !hasPolarityRow && Chance(4), isMerged = Chance(2);
        string[] Row(string id, string[] described, IEnumerable<string> values, string total) =>
            [id, .. isBehind ? [] : described, .. values, .. hasTotal ? [total] : Array.Empty<string>(), .. isBehind ? described : []];
        string[] none = Array.ConvertAll(Headings, _ => "");
        List<string[]> rows = [Row(idHeading, Headings, masses.Select(mass => name?.Invoke(mass) ?? Number(hasPolarityRow ? Math.Abs(mass) : mass)), Pick("Total", "All"))];
        if (hasPolarityRow)
        {
            bool isAbove = Chance(2);
            rows.Insert(isAbove ? 0 : 1, Row(isAbove ? "" : "polarity", none, masses.Select((mass, i) => isMerged && i > 0 && mass < 0 == masses[i - 1] < 0 ? "" : Word(mass)), ""));
        }

        int headerRows = rows.Count;
        rows.AddRange(Particles.Select(particle => Row(particle.Id, Described(particle), masses.Select(mass => Value(particle, mass)), Sum([particle], masses))));
        rows.AddRange(Chance(4) ? [Row(Pick("Total", "Sum", "Grand Total", "mean"), none, masses.Select(mass => Sum(Particles, [mass])), "0")] : []);
        return WithRowNumbers(rows, headerRows);
    }

    private List<string[]> Columns()
    {
        var name = Chance(3) ? Names() : null;
        bool hasErrors = Chance(4), hasPolarityColumn = name is null && Chance(3), isBelow = Chance(4), isLast = !hasPolarityColumn && Chance(5);
        string[] Row(string first, string polarity, Func<Particle, string> value, Func<Particle, string> error)
        {
            string[] values = [.. Particles.SelectMany(particle => hasErrors ? [value(particle), error(particle)] : new[] { value(particle) })];
            return isLast ? [.. values, first] : [first, .. hasPolarityColumn ? [polarity] : Array.Empty<string>(), .. values];
        }

        string[][] described = [.. Headings.Select((label, i) => Row(label, "", particle => Described(particle)[i], _ => ""))];
        return [
            Row(mzHeading, "polarity", particle => particle.Id, particle => $"{particle.Id}_err"), .. isBelow ? [] : described,
            .. masses.Select(mass => Row(name?.Invoke(mass) ?? Number(hasPolarityColumn ? Math.Abs(mass) : mass), Word(mass), particle => Value(particle, mass), _ => "1")),
            .. isBelow ? described : [], .. Chance(4) ? [Row("Total", "", particle => Sum([particle], masses), _ => "")] : Array.Empty<string[]>()];
    }

    private List<string[]> WithRowNumbers(List<string[]> rows, int headerRows) =>
        Chance(3) ? [.. rows.Select((row, i) => (string[])[i < headerRows ? "" : Number(i - headerRows), .. row])] : rows;

    private string Join(List<string[]> rows)
    {
        char separator = hasComma ? Pick(';', '\t') : Pick(',', ',', ';', '\t');
        string margin = Chance(6) ? $"{separator}" : "", end = Pick("\n", "\r\n");
        bool quotesText = Chance(3);
        var text = new StringBuilder(Pick("", "", $"Campaign of March 2021{end}{end}", $"# exported by the lab{end}", $"Operator:{separator}AB{end}"));
        rows.ForEach(row => text.Append(margin).AppendJoin(separator, row.Select(cell => quotesText && cell.Any(char.IsLetter) ? $"\"{cell}\"" : cell)).Append(end));
        return text.ToString();
    }

    /// <summary>Its peaks are by signed m/z.</summary>
    internal sealed record Particle(string Id, DateTime? Time, double? Nanometres, string? Site, Dictionary<int, double> Peaks);
}
