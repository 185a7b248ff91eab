using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>A column of intensities and the column of their positions.</summary>
internal sealed record PeakColumns(int Position, int Intensity, AxisUnit Unit)
{
    private static readonly char[] Digits = [.. "0123456789"];

    /// <summary>The spectrum's id, in the columns shape.</summary>
    public string Name { get; init; } = "";

    /// <summary>What the headings state.</summary>
    public Polarity? Polarity { get; init; }

    /// <summary>The columns of a long table that has its polarities side by side: <c>mz,pos,neg</c> or <c>pos m/z,area,neg m/z,area</c>.</summary>
    public static PeakColumns[] OfPolarities(TableLayout layout)
    {
        string[] keys = layout.Keys;
        var stated = Array.ConvertAll(layout.Headings, heading => PolarityName.Of(heading)?.Polarity);
        int[] axes = [.. Enumerable.Range(0, keys.Length).Where(column => ColumnNames.Mass.Contains(keys[column]))];
        int Intensity(Func<int, bool> fits) => ColumnNames.Find([.. keys.Select((key, column) => fits(column) ? key : "")], ColumnNames.Intensity);

        List<PeakColumns> sides = [];
        foreach (var side in (Polarity[])[Engine.Polarity.Positive, Engine.Polarity.Negative])
        {
            int axis = axes.FirstOrDefault(column => stated[column] == side, -1), intensity = Intensity(column => stated[column] == side);
            if (axis >= 0 && intensity < 0)
            {
                int next = axes.FirstOrDefault(column => column > axis, keys.Length);
                intensity = Intensity(column => column > axis && column < next && stated[column] is null);
            }
            else if (axis < 0 && Intensity(column => stated[column] is null) < 0)
            {
                axis = axes.LastOrDefault(column => column < intensity && stated[column] is null, axes.FirstOrDefault(column => stated[column] is null, -1));
            }

            if (axis >= 0 && intensity >= 0)
            {
                sides.Add(new PeakColumns(axis, intensity, AxisUnit.MassToCharge) { Polarity = side });
            }
        }

        // Further axes, or further columns of one heading, are further spectra.
        bool more = axes.Any(axis => sides.All(side => side.Position != axis) && sides.Any(side => keys[side.Position] == keys[axis]))
            || sides.Any(side => keys.Where((key, column) => key == keys[side.Intensity] && stated[column] == side.Polarity).Count() > 1);
        return more ? [] : [.. sides];
    }

    /// <summary>The columns where an axis begins, if spectra stand side by side with an axis each: <c>m/z,a,m/z,b</c> or <c>mz1,int1,mz2,int2</c>.</summary>
    public static int[] RepeatedAxes(TableLayout layout)
    {
        string[] keys = layout.Keys;
        string?[] marks = [.. keys.Select(key => ColumnNames.Beside(key, ColumnNames.Axis))];
        bool BeginsPair(int column) => marks[column] is { } mark && column + 1 < keys.Length && marks[column + 1] is null
            && (mark.Length == 0 || mark == ColumnNames.Beside(keys[column + 1], ColumnNames.Intensity) || IsNumberedCopy(layout.Headings, column));
        int[] axes = [.. Enumerable.Range(0, keys.Length).Where(BeginsPair)];

        // In mz,intensity,mass,error and in mz,intensity,precursor_mz,precursor_intensity, the second only describes the first.
        return axes.Length > 1 && (axes.All(axis => marks[axis]!.Length > 0) || axes.All(axis => keys[axis].TrimEnd(Digits) == keys[axes[0]])) ? axes : [];
    }

    /// <summary>The spectra to the right of each axis.</summary>
    /// <param name="layout">The headings.</param>
    /// <param name="axes">The columns of the axes.</param>
    /// <param name="above">The row above the header, which may name spectra that have an axis each.</param>
    public static PeakColumns[] OfSpectra(TableLayout layout, int[] axes, string[] above)
    {
        List<PeakColumns> spectra = [];
        bool namedAbove = axes.Length > 1 && axes.All(axis => above.Skip(axis).Take(2).Any(cell => cell.Length > 0));
        foreach (var (i, axis) in axes.Index())
        {
            int end = i + 1 < axes.Length ? axes[i + 1] : layout.Keys.Length;
            int[] columns = [.. Enumerable.Range(axis + 1, end - axis - 1).Where(column => !ColumnNames.IsNoSpectrum(layout.Keys[column]))];
            var unit = ColumnNames.Wavenumber.Any(layout.Keys[axis].StartsWith) || layout.Keys[axis].EndsWith("wavenumber", StringComparison.Ordinal) ? AxisUnit.Wavenumber : AxisUnit.MassToCharge;
            if (axes.Length > 1 && ColumnNames.Beside(layout.Keys[axis + 1], ColumnNames.Intensity) is { } mark)
            {
                string name = namedAbove ? above.Skip(axis).First(cell => cell.Length > 0) : mark.Length == 0 || Numbers.IsWhole(mark) ? Numbers.Format(i + 1) : layout.Headings[axis + 1];
                var stated = PolarityName.Of(layout.Headings[axis]) ?? PolarityName.Of(layout.Headings[axis + 1]);
                spectra.Add(new PeakColumns(axis, axis + 1, unit) { Name = name, Polarity = stated?.Polarity });
            }
            else
            {
                spectra.AddRange(columns.Select(column => Of(axis, column, layout.Headings) with { Unit = unit }));
            }
        }

        return WithPolarities(spectra);
    }

    /// <summary>A column under its heading, or else its number.</summary>
    public static PeakColumns Of(int axis, int column, string[] headings) =>
        new(axis, column, AxisUnit.MassToCharge) { Name = headings[column].Length > 0 ? SpreadsheetText.Restore(headings[column]) : Numbers.Format(column - axis) };

    /// <summary>pandas and R tell repeated headings apart as m/z, m/z.1, m/z.2, or as m/z...1, m/z...3.</summary>
    private static bool IsNumberedCopy(string[] headings, int column) =>
        headings[column].TrimEnd(Digits) is [.., '.'] stem && headings.Where((heading, other) => other != column && heading.TrimEnd(Digits).TrimEnd('.') == stem.TrimEnd('.')).Any()
        && !headings.Any(heading => heading.TrimEnd(Digits) == stem && Numbers.Parse(heading.AsSpan(stem.Length)) > headings.Length);

    /// <summary>"p1_pos" beside "p1_neg" are the two spectra of p1. Signs may be those of ions, so they count only if all come in pairs.</summary>
    private static PeakColumns[] WithPolarities(List<PeakColumns> spectra)
    {
        var names = spectra.ConvertAll(spectrum => spectrum.Unit == AxisUnit.MassToCharge ? PolarityName.Of(spectrum.Name) : null);
        HashSet<(string, Polarity)> present = [.. names.OfType<PolarityName>().Select(name => (name.Rest, name.Polarity))];
        bool HasTwin(PolarityName name) => present.Contains((name.Rest, Engine.Polarity.Positive)) && present.Contains((name.Rest, Engine.Polarity.Negative));
        bool signsCount = names.TrueForAll(name => name is not { IsSign: true } || HasTwin(name));
        return [.. spectra.Zip(names, (spectrum, name) => name is null || (name.IsSign && !signsCount)
            ? spectrum
            : spectrum with { Name = HasTwin(name) && !(name.IsSign && MayBeFormula(name.Rest)) ? name.Rest : spectrum.Name, Polarity = name.Polarity })];
    }

    private static bool MayBeFormula(string name) =>
        name is [(>= 'A' and <= 'Z') or '(' or '[', ..] && !name.Zip(name.Skip(1)).Any(pair => char.IsLower(pair.First) && char.IsLower(pair.Second));
}
