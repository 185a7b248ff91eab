using System.Globalization;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Writes the table of <see cref="PeakTableWriter"/> with further columns, which read back as each particle's time, size and attributes.</summary>
/// <param name="text">Takes the table.</param>
/// <param name="fallback">The polarity of spectra that have none.</param>
/// <param name="names">time, size, retention, attributes' names, or all: whatever the first spectra have.</param>
internal sealed class DescribedPeakTableWriter(TextWriter text, Polarity fallback, IReadOnlyList<string> names) : IPeakListWriter
{
    /// <summary>The header has to be written before the last spectrum is seen.</summary>
    private const int SpectraLookedAt = 1000;

    private const string Time = "time", Size = "diameter_um", Retention = "retention_time_s";

    private readonly List<(Spectrum Spectrum, Dictionary<string, string> Cells)> waiting = [];
    private readonly OrderedDictionary<string, bool> seen = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool keepsAll = names.Contains("all");
    private PeakTableWriter? table;
    private string[] headings = [];

    public void Write(PeakList peaks)
    {
        var cells = CellsOf(peaks);
        waiting.Add((peaks.ToSpectrum(Axis.UnitMass, fallback), cells));
        foreach (string name in cells.Keys)
        {
            seen.TryAdd(name, true);
        }

        if (table is not null || waiting.Count == SpectraLookedAt)
        {
            Flush();
        }
    }

    /// <summary>Writes what is left, and says which columns stayed empty or came too late.</summary>
    public IEnumerable<string> Complete()
    {
        Flush();
        string[] empty = [.. headings.Where(name => !seen.ContainsKey(name))], late = keepsAll ? [.. seen.Keys.Except(headings, StringComparer.OrdinalIgnoreCase)] : [];
        return [
            .. empty.Length > 0 ? [$"no spectrum has {ColumnNames.Listed(empty)}{(seen.Count > 0 ? $"; they have {ColumnNames.Listed([.. seen.Keys])}" : "")}"] : (string[])[],
            .. late.Length > 0 ? [$"the first {SpectraLookedAt} spectra lack {ColumnNames.Listed(late)}, so there is no column for that; name it in --keep, after all"] : (string[])[]];
    }

    private static Dictionary<string, string> CellsOf(PeakList peaks)
    {
        Dictionary<string, string> cells = new(StringComparer.OrdinalIgnoreCase);
        (string Name, string? Text)[] own =
        [
            (Time, peaks.Particle?.Time?.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)),
            (Size, peaks.Particle?.DiameterMicrometres is { } size ? Numbers.Format(size) : null),
            (Retention, peaks.RetentionSeconds is { } seconds ? Numbers.Format(seconds) : null),
        ];
        Array.ForEach(own, cell => _ = cell.Text is not null && cells.TryAdd(cell.Name, cell.Text));
        foreach (var (name, value) in peaks.Particle?.Attributes ?? Enumerable.Empty<KeyValuePair<string, string>>())
        {
            cells.TryAdd(name.ToLowerInvariant() is "id" or "polarity" or "mz" or "intensity" or Time or Size or Retention ? $"{name} (input)" : name, value);
        }

        return cells;
    }

    private void Flush()
    {
        if (table is null)
        {
            var all = seen.Keys.OrderBy(name => name switch { Time => 0, Size => 1, Retention => 2, _ => 3 });
            headings = [.. names.SelectMany(name => name switch { "all" => all, "size" => [Size], "retention" => [Retention], _ => (IEnumerable<string>)[name] }).Distinct(StringComparer.OrdinalIgnoreCase)];
            table = new PeakTableWriter(text, fallback, headings);
        }

        waiting.ForEach(each => table.Write(each.Spectrum, Array.ConvertAll(headings, name => each.Cells.GetValueOrDefault(name))));
        waiting.Clear();
    }
}
