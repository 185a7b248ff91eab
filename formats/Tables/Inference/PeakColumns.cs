using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Gives roles to the columns beside an axis: which hold intensities, and whether each of those is a spectrum.</summary>
/// <param name="draft">Has its axes, and gets the rest.</param>
/// <param name="header">Its header.</param>
/// <param name="place">Its axes.</param>
/// <param name="positions">The signed m/z of its first rows.</param>
internal sealed class PeakColumns(Draft draft, AxisHeader header, AxisPlace place, double[] positions)
{
    private readonly int axis = place.Axes[0];
    private readonly RecordColumns records = new(draft, place.Axes[0], positions);

    /// <summary>Whether a heading says that the values are intensities.</summary>
    public bool IsNamed { get; private set; }

    /// <summary>False if no column can hold intensities.</summary>
    public bool Assign(bool hasHeadings)
    {
        Descriptors.FindQuantity(draft);
        Descriptors.FindPolarity(draft, draft.Columns.Any(column => header.PolarityOf(column.Index) is not null), draft.Layout.IsSigned, rowsArePeaks: true);
        Column[] named = [.. draft.Free.Where(column => column.Heading.Meaning == Meaning.Intensity)];
        IsNamed = named.Length > 0;
        var (spectra, isLong) = draft.Stated.Has("intensity") ? Stated()
            : place.Axes.Length > 1 ? OfPairs()
            : !hasHeadings ? OfBare()
            : IsNamed && !AreSpectra(named) ? (BestOfEach(named), true)
            : OfColumns();
        if (spectra.Length == 0)
        {
            return false;
        }

        spectra = [.. spectra.Select(column => column with { Role = Role.Intensity, Axis = AxisOf(column), Polarity = PolarityOf(column), Name = isLong ? "" : NameOf(column) })];
        spectra = isLong || draft.Layout.Unit != AxisUnit.MassToCharge ? spectra : WithPolaritiesOfNames(spectra);
        Array.ForEach(spectra, draft.Assign);
        draft.Layout = draft.Layout with { Shape = isLong ? TableShape.Long : TableShape.Columns, Descriptions = isLong ? [] : [.. header.Groups(spectra), .. header.Descriptions] };
        if (!isLong && spectra.All(column => TimeCells.LooksLikeDate(column.Name)))
        {
            draft.Layout = draft.Layout with { Descriptions = [.. draft.Layout.Descriptions, ("time", [.. draft.Columns.Select(column => column.Name)])] };
        }

        if (isLong)
        {
            records.AssignLong(spectra[0]);
        }
        else
        {
            records.AssignColumns(spectra);
        }

        return true;
    }

    /// <summary>"p1_pos" beside "p1_neg" are the two spectra of p1. Signs may be those of ions, so they count only if all come in pairs.</summary>
    private static Column[] WithPolaritiesOfNames(Column[] spectra)
    {
        var names = Array.ConvertAll(spectra, column => PolarityName.Of(column.Name));
        var twins = PolarityName.Twins(names);
        bool signsCount = names.All(name => name is not { IsSign: true } || twins.Contains(name.Rest));
        return [.. spectra.Zip(names, (column, name) => name is null || (name.IsSign && !signsCount && (name.MayBeIon || !column.Name.EndsWith(')')))
            ? column
            : column with { Name = twins.Contains(name.Rest) && !name.MayBeIon ? name.Rest : column.Name, Polarity = column.Polarity ?? name.Polarity })];
    }

    private (Column[], bool) Stated()
    {
        var spectra = draft.With(Role.Intensity);
        return (spectra, draft.Stated.Shape is { } shape ? shape == TableShape.Long : spectra.DistinctBy(PolarityOf).Count() == spectra.Length);
    }

    /// <summary>The polarities of one particle side by side, or else a spectrum for each axis.</summary>
    private (Column[], bool) OfPairs()
    {
        var sides = BestOfEach([.. draft.Free.Where(column => column.Heading.Meaning == Meaning.Intensity && (column.Index > axis || place.IsBehind))]);
        if (sides is [var one, var other] && place.Axes.Length == 2 && PolarityOf(one) is { } first && PolarityOf(other) is { } second && first != second && header.NameOf(one.Index) == header.NameOf(other.Index))
        {
            return (sides, header.NameOf(one.Index).Length == 0);
        }

        IsNamed = true;
        return draft.Free.Any(column => column.Heading.Meaning == Meaning.Id && column.Index > axis && draft[column].IsText) ? ([], false) : ([.. place.Axes.SelectMany(Beside)], false);

        IEnumerable<Column> Beside(int own) => sides.Where(column => AxisOf(column) == own).ToArray() is [_, ..] some ? some
            : draft.Free.Where(column => column.Index > own != place.IsBehind && AxisOf(column) == own && MayBeSpectrum(column) && column.Heading.Text.Length > 0)
                .Take(ColumnNames.Beside(draft.Columns[Math.Min(own + 1, draft.Columns.Length - 1)].Heading.Key, ColumnNames.Intensity) is null ? int.MaxValue : 1);
    }

    /// <summary>With ids or a relative intensity beside them, m/z and intensity are neighbours. Otherwise each column is a spectrum.</summary>
    private (Column[], bool) OfBare()
    {
        Column[] right = [.. draft.Free.Where(column => column.Index > axis && !draft[column].IsText)];
        bool hasIds = draft.Stated.Shape != TableShape.Columns && (draft.IdColumn >= 0 || draft.Free.Any(column => column.Index < axis && (draft[column].IsText || draft[column].Repeats)));
        bool isRelative = draft.Stated.Shape != TableShape.Columns && right is [var absolute, var relative] && AxisLayouts.AreProportional(draft[absolute], draft[relative]);
        if (isRelative)
        {
            draft.LeaveOut(right[1], "the same intensities on another scale");
        }

        return hasIds || isRelative || draft.Stated.Shape == TableShape.Long || (right.Length == 1 && draft.Stated.Shape is null) ? ([.. right.Take(1)], true) : (right, false);
    }

    /// <summary>Beside a lone axis, "Intensity (A)" and "Intensity (B)" are two spectra, and I or Y further right is an element.</summary>
    private bool AreSpectra(Column[] named)
    {
        var best = named.MinBy(column => column.Heading.Rank)!;
        bool IsSibling(Column column) => column != best && PolarityOf(column) == PolarityOf(best) && (column.Heading.Meaning == Meaning.Intensity
            ? column.Heading.Rank == best.Heading.Rank
            : column.Heading.Meaning == Meaning.Unknown && best.Heading.Key.Length > 1 && column.Heading.Key.StartsWith(best.Heading.Key, StringComparison.Ordinal) && Numbers.IsWhole(column.Heading.Key.AsSpan(best.Heading.Key.Length)));
        return draft.Stated.Shape is { } shape ? shape == TableShape.Columns
            : !records.HasIds(intensityIsNamed: true) && (named.Select(column => header.NameOf(column.Index)).Where(name => name.Length > 0).Distinct().Count() > 1
                || draft.Free.Any(IsSibling) || (best.Heading.Key.Length == 1 && best.Index != axis + 1 && draft.Columns.Length > 2 && draft.Free.Any(column => column.Heading.Meaning == Meaning.Unknown)));
    }

    /// <summary>One quantity for each axis, name and polarity.</summary>
    private Column[] BestOfEach(Column[] named)
    {
        bool hasPlain = place.Axes.Length == 1 && named.Any(column => PolarityOf(column) is null && column.Heading.Key.Length > 1);
        return [.. named.Where(column => !hasPlain || PolarityOf(column) is null).GroupBy(column => (AxisOf(column), PolarityOf(column)))
            .Select(group => group.MinBy(column => (draft[column].IsText, column.Heading.Rank))!)];
    }

    private (Column[], bool) OfColumns()
    {
        bool hasIds = records.HasIds(intensityIsNamed: false);
        Column[] all = [.. draft.Free.Where(column => MayBeSpectrum(column) && !(hasIds && (records.MayTellRecords(column) || draft[column].Lasts && column.Index < axis)))];

        // a_sd beside a is no spectrum, and of a_area and a_height one is enough.
        var parts = all.ToDictionary(column => column.Index, StemAndQuantity);
        var chosen = all.GroupBy(column => (parts[column.Index].Stem, PolarityOf(column))).SelectMany(group =>
            group.Min(column => parts[column.Index].Rank) is var best ? group.Where(column => parts[column.Index].Rank == best) : []).OrderBy(column => column.Index).ToArray();
        chosen = chosen.Length > 0 ? chosen : [.. draft.Free.Where(column => column.Heading.Key is "mean" or "average" or "avg" or "median" or "sum" or "total" && draft[column].HasNumbers).Take(1)];
        bool isLong = draft.Stated.Shape is { } shape ? shape == TableShape.Long
            : (chosen.Length == 2 && chosen.All(column => header.NameOf(column.Index).Length == 0) && PolarityOf(chosen[0]) is { } one && PolarityOf(chosen[1]) is { } other && one != other) || chosen.Length == 1 && (hasIds || (draft.Columns.Length == 2 && (place.FirstRow is not null && place.Style is null || draft.Columns[axis].Heading.Rank == Heading.Loose)));
        if (hasIds && chosen.Length > 0 && PolarityOf(chosen[0]) is null)
        {
            draft.Doubt($"intensities are read from {draft.Listed(chosen)}", "intensity", "COLUMN");
        }
        else if (chosen.Any(column => column.Index < axis) && chosen.Any(column => column.Index > axis))
        {
            draft.Doubt($"the columns on both sides of the m/z are read as spectra, {draft.Listed(chosen.Where(column => column.Index < axis))} too", "ignore", draft.Places(chosen.Where(column => column.Index < axis)));
        }

        return (isLong ? [.. chosen.DistinctBy(PolarityOf)] : chosen, isLong);
    }

    private (string Stem, int Rank) StemAndQuantity(Column column)
    {
        int RankOf(string word) => word is "mean" or "avg" or "average" ? 0
            : word.Length > 2 && draft.Grid.HeadingOf(word) is { Meaning: Meaning.Intensity, Polarity: null } heading ? heading.Rank
            : word is "lo" or "hi" or "lower" or "upper" or "sigma" or "se" or "var" or "ci" or "flag" or "pct" or "percent" or "norm" || draft.Grid.HeadingOf(word).Meaning is Meaning.Summary or Meaning.PeakDetail or Meaning.Retention ? Heading.Loose : -1;
        if (header.NameOf(column.Index) is { Length: > 0 } name && name != column.Heading.Text)
        {
            return (name, column.Heading.Meaning == Meaning.Intensity ? column.Heading.Rank : Math.Max(0, RankOf(column.Heading.Key)));
        }

        // The Se of HSe+ is no standard error.
        var words = column.Heading.Text is [.., '+' or '-'] || (column.Heading.Text.All(char.IsLetterOrDigit) && Heading.WordsOf(column.Heading.Text).Exists(word => word is "se" or "sn"))
            ? [column.Heading.Text] : Heading.WordsOf(column.Heading.Text);
        return words is [_, .., var last] && RankOf(last) is >= 0 and var rank ? (string.Concat(words[..^1]), rank)
            : words is [var first, _, ..] && RankOf(first) is >= 0 and var front ? (string.Concat(words[1..]), front)
            : (string.Concat(words), column.Heading.Text.Contains('%', StringComparison.Ordinal) ? Heading.Loose : -1);
    }

    private bool MayBeSpectrum(Column column)
    {
        var (heading, values) = (column.Heading, draft[column]);
        bool hasName = header.NameOf(column.Index) is { Length: > 0 } name && name != heading.Text;
        return !values.IsText && heading.Meaning switch
        {
            Meaning.Unknown or Meaning.Intensity => (values.HasNumbers && !(column.Index == 0 && axis == 1 && values.IsCounter && draft.Body.Length > 2)) || (column.Index > axis && heading.Text.Length > 0),
            Meaning.Index => column.Index > axis && (values.HasNumbers || heading.Text.Length > 0),
            Meaning.Id or Meaning.Melted => column.Index > axis && values.HasNumbers,
            Meaning.Summary => hasName && heading.Key is "mean" or "average" or "avg" or "sum",
            Meaning.Time or Meaning.Size => heading.Rank == Heading.Loose && values.HasNumbers && !values.Lasts,
            _ => false,
        };
    }

    private int AxisOf(Column column) =>
        place.Axes.Length == 2 && column.Heading.Polarity is { } own && Array.FindIndex(place.Axes, each => draft.Columns[each].Heading.Polarity == own) is >= 0 and var side ? place.Axes[side]
        : place.IsBehind ? place.Axes.FirstOrDefault(each => each > column.Index, axis)
        : place.Axes.LastOrDefault(each => each < column.Index, axis);

    private Polarity? PolarityOf(Column column) =>
        draft.StatedPolarity(column.Index) ?? column.Heading.Polarity ?? header.PolarityOf(column.Index) ?? draft.Columns[AxisOf(column)].Heading.Polarity;

    private string NameOf(Column column)
    {
        string name = header.NameOf(column.Index), text = column.Heading.Text;
        bool isNumbered = place.Axes.Length > 1 && name.Length == 0 && ColumnNames.Beside(column.Heading.Key, ColumnNames.Intensity) is { } mark && (mark.Length == 0 || Numbers.IsWhole(mark));
        return isNumbered ? Numbers.Format(Array.IndexOf(place.Axes, AxisOf(column)) + 1)
            : name.Length + text.Length > 0 ? SpreadsheetText.Restore(name.Length > 0 ? name : text)
            : Numbers.Format(column.Index > axis ? column.Index - axis : column.Index + 1);
    }
}
