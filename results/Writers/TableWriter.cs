using Labeling.Engine;
using static System.FormattableString;

namespace Labeling.Results;

/// <summary>Writes results for a chemist to read: each peak with its name and rivals, or without names each ion with its share and range.</summary>
/// <param name="writer">Takes the text.</param>
/// <param name="library">The library that the results came from, for the ions' positions.</param>
public sealed class TableWriter(TextWriter writer, SignatureLibrary library) : IResultWriter
{
    /// <summary>Smaller shares are summed up in one line; the other formats list them.</summary>
    private const double SmallestRow = 0.01;

    private const double MainSubstance = 0.05;
    private const int MostInLine = 8, MostLabels = 3;
    private readonly string unit = library.Axis.Unit == AxisUnit.MassToCharge ? "m/z" : "cm-1";

    /// <summary>Whether the exact answer follows the names in full: every ion's presence, and the best labels.</summary>
    internal bool ShowLabels { get; init; }

    /// <summary>The settings that the results were made with, if known, for the range of an ion that no label holds.</summary>
    internal LabelOptions? Options { get; init; }

    /// <inheritdoc/>
    public void Write(LabeledSpectrum labeled)
    {
        var (_, spectrum, result) = labeled;
        bool exact = result.Peaks is null || ShowLabels;
        Line(Heading(spectrum, result, exact));
        foreach (string line in result.Peaks is null ? [] : PeakTable.Lines(result, library, unit, Options))
        {
            Line(line);
        }

        if (exact)
        {
            WriteIons(result);
            WriteLabels(result);
        }

        List("moved", [.. (result.Moves ?? []).Where(move => move.Fraction >= 0.0005).Select(move => Invariant($"{move.From} to {move.To} ({Percent(move.Fraction)})"))]);
        WriteUniqueness(result);
        writer.Write('\n');
    }

    /// <summary>Passes on all that was written so far. More may be written afterwards.</summary>
    public void Complete() => writer.Flush();

    /// <inheritdoc/>
    public void Dispose()
    {
    }

    private static string Percent(double? fraction) => Invariant($"{fraction * 100:F1} %");

    private static string Heading(Spectrum spectrum, LabelResult result, bool exact)
    {
        string time = spectrum.Particle?.Time is { } stamp ? Invariant($", {stamp:yyyy-MM-dd HH:mm:ss}") : "";
        string size = spectrum.Particle?.DiameterMicrometres is { } diameter ? Invariant($", {diameter:F2} um") : "";
        string offset = result.MassOffset is { } shift ? Invariant($", mass offset {shift * 1000:+0.0;-0.0;0.0} mDa") : "";
        string errors = Invariant($"best error {result.BestError * 100:F2} %, bound {result.ErrorBound * 100:F2} %");
        string outcome = result.Status switch
        {
            LabelStatus.Empty => "empty",
            LabelStatus.NoLabel => $"no label, {errors}{(exact ? "; this is the best fit" : "")}",
            _ when !exact && result.Complete && result.Substances is [{ Fraction: >= MainSubstance }, ..] => string.Join(
                ", ", result.Substances.Where(share => share.Fraction >= MainSubstance).Take(4).Select(share => Invariant($"{share.Name} {share.Fraction * 100:F0} %"))),
            _ when !result.Complete => Invariant($"at least {result.LabelCount:N0} labels (work limit reached), {errors}"),
            _ => Invariant($"{result.LabelCount:N0} {(result.LabelCount == 1 ? "label" : "labels")}, {errors}"),
        };
        return $"{spectrum.Id} ({ResultNames.Of(spectrum.Polarity)}{time}{size}{offset}): {outcome}";
    }

    private void WriteIons(LabelResult result)
    {
        var rows = result.Ions.Where(ion => ion.Quantity >= SmallestRow || (ion.Presence != Presence.Minor && result.Status == LabelStatus.Labeled)).ToList();
        int width = rows.Select(ion => ion.Name.Length).Append(3).Max();
        bool ranges = rows.Exists(ion => ion.Min is not null);
        if (rows.Count > 0)
        {
            Line($"  {unit,5}  {"ion".PadRight(width)}  {"share",7}  {(ranges ? $"{"range",15}  " : "")}presence");
        }

        foreach (var ion in rows.OrderBy(PositionOf).ThenByDescending(ion => ion.Quantity))
        {
            string range = ranges ? Invariant($"{ion.Min * 100,5:F1} - {ion.Max * 100,5:F1} %  ") : "";
            Line(Invariant($"  {PositionOf(ion),5}  {ion.Name.PadRight(width)}  {Percent(ion.Quantity),7}  {range}{(ion is { Presence: Presence.Uncertain, Min: > 0 } ? "needed" : ResultNames.Of(ion.Presence))}"));
        }

        foreach (var rivals in Rivals.In(result, library))
        {
            Line(Invariant($"  {unit} {rivals.Key}: {string.Join(" or ", rivals.Select(ion => ion.Name))}"));
        }

        List("under 1 %", [.. result.Ions.Except(rows).Select(ion => ion.Name)]);
        List("unexplained", [.. result.Unexplained.Where(peak => peak.Fraction >= 0.0005).Select(peak => Invariant($"{unit} {peak.Position} ({Percent(peak.Fraction)})"))]);
    }

    private void WriteLabels(LabelResult result)
    {
        foreach (var ion in result.Likely ?? [])
        {
            Line($"  likely, not proven: {ion.Name} ({ion.Reason})");
        }

        for (int i = 0; i < Math.Min(result.Labels.Count, MostLabels) && result.LabelCount > 1; i++)
        {
            var label = result.Labels[i];
            string levels = label.Levels.Count == 0 ? "all in range 0" : string.Join("  ", label.Levels.Select(ion => Invariant($"{ion.Name}={ion.Level}")));
            Line(Invariant($"  label {i + 1}, error {label.Error * 100:F2} %: {levels}"));
        }
    }

    private void WriteUniqueness(LabelResult result)
    {
        if (result.Uniqueness is { } uniqueness)
        {
            Line(uniqueness.IsUnique ? "  the best fit is unique" : "  the best fit is not unique; these two fit equally well:");
            foreach (var (solution, other) in uniqueness.Solutions.Zip(uniqueness.Solutions.Reverse()))
            {
                var differing = solution.Where(ion => !other.Any(same => same.Name == ion.Name && Math.Abs(same.Quantity - ion.Quantity) < 1e-6));
                Line($"    {string.Join(", ", differing.Select(ion => Invariant($"{ion.Name} {ion.Quantity * 100:F2} %")).DefaultIfEmpty("none of those"))}");
            }
        }
    }

    private double PositionOf(IonResult ion) => Rivals.PositionOf(ion, library);

    private void List(string title, string[] items)
    {
        if (items.Length > 0)
        {
            Line($"  {title}: {string.Join(", ", items.Take(MostInLine))}{(items.Length > MostInLine ? Invariant($" and {items.Length - MostInLine} more") : "")}");
        }
    }

    /// <summary>A control character in a name could break the line or drive the terminal.</summary>
    private void Line(string text)
    {
        foreach (char c in text)
        {
            writer.Write(char.IsControl(c) ? ' ' : c);
        }

        writer.Write('\n');
    }
}
