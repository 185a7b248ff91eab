using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The layouts in which the m/z run down a column: the long and the columns shape.</summary>
internal static class AxisLayouts
{
    private const int RowsCompared = 10;

    /// <summary>How far a relative intensity may be off through rounding, as a share of the largest.</summary>
    private const double Rounding = 0.01;

    public static IEnumerable<Draft> Of(Grid grid, IEnumerable<AxisPlace> places) => places.Select(place => At(grid, place)).OfType<Draft>();

    private static Draft? At(Grid grid, AxisPlace place)
    {
        var header = new AxisHeader(grid, place);
        int axis = place.Axes[0];
        double? PositionOf(string[] row) => grid.Table.Number(row.At(axis))
            ?? (place.Style is { } style && grid.ChannelOf(row.At(axis)) is { } name && style.Accepts(name) ? name.Mass * (style.PolarityOf(name) == Polarity.Negative ? -1 : 1) : null);
        string[][] below = [.. grid.Rows.Skip(header.FirstRow)];
        string[][] body = [.. below.TakeWhile(row => PositionOf(row) is not null || row.SequenceEqual(grid.Rows[Math.Max(0, place.Row)]) || !row.Any(cell => grid.HeadingOf(cell) is { Meaning: Meaning.Axis, Rank: < Heading.Loose }))
            .Where(row => PositionOf(row) is not null || place.Axes.Skip(1).Any(other => grid.IsNumber(row.At(other))))];
        var draft = new Draft(grid, header.Headings, body, grid.Stated);
        HeaderRows.AddUnits(draft, header.Units);
        Array.ForEach(place.Axes, column => draft.Assign(column, Role.Axis));
        draft.Place(TableShape.Long, header.Top, header.FirstRow);
        double[] positions = [.. body.Select(row => PositionOf(row) ?? 0)];
        var heading = draft.Columns[axis].Heading;
        draft.Layout = draft.Layout with
        {
            AxisStyle = place.Style,
            IsSigned = positions.Any(position => position < 0),
            Unit = grid.Stated["unit"] is { } unit ? unit == "mz" ? AxisUnit.MassToCharge : AxisUnit.Wavenumber : heading.AxisUnit,
            Polarity = Inferred.TitlePolarity(grid, header.Top).Polarity,
        };

        bool isNamed = place.FirstRow is null || place.Style is not null, isPlaced = grid.Stated.Has("mz");
        if (!isNamed && place.Row >= 0 && !isPlaced && !grid.IsSeries && heading.Meaning is not (Meaning.Index or Meaning.Melted or Meaning.Id or Meaning.Time) && heading.Key != "peak" && grid.Width > 2 && !grid.IsNumbering(header.Headings) && heading.Text != "0" && !grid.Stated.Has("shape"))
        {
            return null;
        }

        var peaks = new PeakColumns(draft, header, place, positions);
        if (!peaks.Assign(hasHeadings: place.Row >= 0 && !grid.IsNumbering(header.Headings)) || (grid.Stated.Shape is { } shape && shape != draft.Layout.Shape))
        {
            return draft.Fault is null ? null : draft;
        }

        // A title or a sentence may mention mass and intensity too, so the rows below have to bear the header out.
        string[][] next = [.. below.Take(RowsCompared)];
        bool fits = 2 * next.Count(row => PositionOf(row) is not null || row.Skip(axis).Take(2).Any(grid.IsNumber)) >= next.Length && (body.Length > 0 || peaks.IsNamed);
        bool isNoSentence = place.FirstRow is null && peaks.IsNamed && !(below is [var first, ..] && first.Any(cell => grid.HeadingOf(cell).Meaning == Meaning.Axis) && !first.Any(grid.IsNumber))
            && (header.Headings.Length <= 3 || (place.Row == 0 && !grid.IsBetweenBlanks));
        if (!isPlaced && grid.IsBetweenBlanks && body.Length > 0 && below.Length > 1 && header.Headings.Length > 5 && !draft.With(Role.Intensity).Any(column => draft[column].HasNumbers))
        {
            return null;
        }

        if (body.Length == 0 && grid.Rows[(place.Row + 1)..header.FirstRow].Any(row => row.Any(grid.IsNumber)))
        {
            return null;
        }

        if (!(fits || isNoSentence || isPlaced) || (body.Length == 0 && below.Length > 0 && !isNoSentence) || (!peaks.IsNamed && !isPlaced && below is [var top, ..] && top.Length > header.Headings.Length))
        {
            return null;
        }

        draft.Score = isNamed ? OfNamed(draft, place, peaks.IsNamed) : OfUnnamed(draft, place, peaks.IsNamed, positions);
        if (!isPlaced && !draft.Stated.Has("intensity") && !peaks.IsNamed && isNamed)
        {
            // Tables of results and of notes have m/z too. With no word for intensity, one is taken for spectra only when it is named.
            bool isPlain = draft.With(Role.Id).Length == 0 && (draft[axis].IsAxis || place.Style is not null || draft.With(Role.Intensity).All(column => column.Index > axis));
            draft.Score = heading is { Meaning: Meaning.Axis, Rank: Heading.Loose } && !(isPlain && (draft[axis].IsAxis || body.Length == 1)) ? 0 : isPlain ? draft.Score : Math.Min(draft.Score, 2.9);
        }

        if (!isPlaced && (place.FirstRow is not null || heading.Rank == Heading.Loose) && !draft.With(Role.Intensity).Any(column => draft[column].HasNumbers || (place.Style?.IsSpelled == true && !draft[column].IsText)))
        {
            return null;
        }

        draft.Doubt(heading is { Meaning: Meaning.Axis, Rank: Heading.Loose } && place.Axes.Length == 1 && draft.Columns.Length > 2 && !draft[axis].IsAxis ? new Doubt($"{draft.Listed([draft.Columns[axis]])} is taken as the m/z", "mz", "COLUMN") : null);
        draft.Score += isPlaced ? 2 : 0;
        draft.Score = body.Length == 0 && below.Length > 0 ? Math.Min(draft.Score, LayoutInference.Headed) : draft.Score;
        draft.Doubt(header.RowNames);
        draft.Doubt(place.Style?.Doubt);
        return draft.Score > 0 ? draft : null;
    }

    private static double OfNamed(Draft draft, AxisPlace place, bool hasIntensity)
    {
        var (heading, values) = (draft.Columns[place.Axes[0]].Heading, draft[place.Axes[0]]);
        double score = place.FirstRow is not null ? place.Style!.IsSpelled ? 6.5 : 4.5 : heading.Rank == Heading.Loose && place.Axes.Length == 1 ? 4.9 : 6.4 - heading.Rank / 100.0 % 10;

        // "mz" in the corner of a pivot table may name the row of numbers beside it.
        double[] across = [.. draft.With(Role.Intensity).Select(column => draft.Grid.Table.Number(column.Heading.Text) ?? double.NaN)];
        bool cornerMayNameRow = across.Length > 1 && !across.Any(double.IsNaN) && !ColumnSample.Counts(across) && values.IsCounter;
        return score + (hasIntensity ? 1 : 0) + (place.Axes.Length > 1 ? 3 : 0) - (cornerMayNameRow ? 1.4 : 0);
    }

    /// <summary>Nothing says that the column holds m/z, so its values and its neighbours have to.</summary>
    private static double OfUnnamed(Draft draft, AxisPlace place, bool hasIntensity, double[] positions)
    {
        var (grid, axis) = (draft.Grid, place.Axes[0]);
        var (heading, values, spectra) = (draft.Columns[axis].Heading, draft[axis], draft.With(Role.Intensity));
        bool isBare = place.Row < 0, isNumbered = !isBare && grid.IsNumbering([.. draft.Columns.Select(column => column.Heading.Text)]);
        string where = LayoutText.Place(axis, grid.Table.Margin)[1..];
        if ((heading.Meaning == Meaning.Melted && draft.Layout.Shape == TableShape.Long) || (heading.Key == "peak" && hasIntensity && positions.Min(Math.Abs) > 1))
        {
            draft.Doubt($"{draft.Listed([draft.Columns[axis]])} is taken as the m/z", "mz", "COLUMN");
            return heading.Meaning == Meaning.Melted && hasIntensity ? 4 : 2.5;
        }

        if (grid.Width == 2 && draft.Columns.Length == 2 && axis == 0 && OfPair(draft, isBare, isNumbered) is > 0 and var pair)
        {
            return pair;
        }

        if (isBare && draft.Columns.Length == 3 && spectra is [var only] && only.Index == axis + 1)
        {
            if (axis == 0 && !draft.Stated.Has("intensity"))
            {
                return 3.5;
            }

            if (axis == 1 && draft.IdColumn == 0 && (draft[0].IsText || draft[0].IsWhole))
            {
                bool isSure = draft[0].Repeats || (draft[0].IsText && draft.Body.Length == 1);
                draft.Doubt(isSure ? null : new Doubt("the first column is taken as ids of spectra, not as names of peaks", "id", "none"));
                return draft[0].IsText || draft[0].Repeats ? 3.6 : 0;
            }
        }

        var sides = draft.With(Role.Polarity) is [var polarity] ? draft[polarity].Changes().ToArray() : [];
        bool isInOrder = (values.IsAxis || (sides is [var turn] && ColumnSample.InOrder(positions[..turn]) && ColumnSample.InOrder(positions[turn..]) && !values.IsCounter) || values.IsNearlyAxis && !values.IsCounter) && positions.All(position => Math.Abs(position) < 1e5);
        bool isOuter = draft.Columns.Take(axis).All(column => column.Role == Role.Polarity || (column is { Role: Role.None, Reason: null } && (!isBare || draft[column].IsCounter)));
        bool isOther = !isBare && !isNumbered && heading.Meaning is not (Meaning.Index or Meaning.Id) && heading.Text != "0" && !TimeCells.LooksLikeDate(spectra[0].Name);
        if (grid.IsSeries && axis == 0 && !grid.Stated.Has("unit") && (isOther || isBare) && grid.Options.FirstMz != positions[0] && draft.IdColumn < 0)
        {
            bool isInfrared = isBare && grid.Options.Use == TableUse.Infrared;
            draft.Layout = draft.Layout with { Unit = isInfrared ? AxisUnit.Wavenumber : AxisUnit.MassToCharge, ForeignUnit = isInfrared ? null : isBare ? "channels" : heading.Text };
            draft.Doubt($"the first column is taken as the axis{(isInfrared ? ", in wavenumbers" : "")}, and each further column as a spectrum", "shape", "wide; masses=1..");
            return isInOrder || (values.IsCounter && draft.Body.Length > 3 && draft.Columns.Length < 8) ? 2.9 : 2.1;
        }

        if (grid.Options.Use == TableUse.Infrared && !grid.Stated.Has("unit") && positions.All(position => position >= 200))
        {
            draft.Layout = draft.Layout with { Unit = AxisUnit.Wavenumber };
        }

        string what = draft.Layout.Unit == AxisUnit.Wavenumber ? "wavenumbers" : "m/z";
        if (draft.Layout.Shape == TableShape.Columns)
        {
            draft.Doubt(axis == 0 && grid.Stated.Has("shape") ? null : new Doubt($"column {where} is taken as {what}, and each further column as a spectrum", "mz", "COLUMN; intensity=COLUMNS"));
            bool namesAreKnown = spectra.Any(column => column.Heading.DescribesSpectrum) || draft.With(Role.Size).Length + draft.With(Role.Time).Length > 0;
            return grid.Stated.Has("mz") || (grid.Stated.Has("shape") && isOuter) ? 2.5
                : isInOrder && isOuter && !isOther && !namesAreKnown && (draft.Body.Length > 2 || (!isBare && heading.Meaning == Meaning.Index)) ? heading.Meaning == Meaning.Id ? 2.4 : 2.8 : 0;
        }

        draft.Doubt($"column {where} is taken as {what}, and column {LayoutText.Place(spectra[0].Index, grid.Table.Margin)[1..]} as intensity", "mz", "COLUMN; intensity=COLUMN");
        bool hasIds = draft.IdColumn >= 0 && draft.IdColumn < axis && draft[draft.IdColumn].Repeats && (draft[draft.IdColumn].IsText || draft[draft.IdColumn].IsWhole);
        return grid.Stated.PlacesPeaks ? 2.5 - axis / 10.0 + (hasIds ? 1 : 0)
            : isOther || heading.Meaning == Meaning.Id || spectra[0].Index != axis + 1 ? 0
            : isInOrder && isOuter ? 2.6 : hasIds && !values.Lasts && draft.Columns.Take(axis).All(column => column.Role is Role.Id or Role.Polarity or Role.Time || draft[column].IsCounter) ? 2.3 : 0;
    }

    /// <summary>Two columns are m/z and intensity, unless they are headed as something else.</summary>
    private static double OfPair(Draft draft, bool isBare, bool isNumbered)
    {
        var (x, y) = (draft.Columns[0].Heading, draft.Columns[1].Heading);
        if (!draft.Body.Any(row => row.Length == 2 && row.All(draft.Grid.IsNumber)))
        {
            return 0;
        }

        if (isBare || draft.Grid.IsNumber(y.Text) && !isNumbered || x.Key is "x" or "x1" or "v1" or "var1" or "a" or "column1" or "m" or "me" or "da" or "th" or "u" || x.Key.Contains("mass", StringComparison.Ordinal) || Heading.SaysMz(x.Text))
        {
            return 3.5;
        }

        // Two words between blanks may as well be a title.
        bool isOther = x.DescribesSpectrum || x.Meaning == Meaning.OtherAxis || x.Key == "index" || y.Meaning is Meaning.Axis or Meaning.OtherAxis || (y.DescribesSpectrum && y.Meaning != Meaning.Id)
            || (!draft.Grid.IsBetweenBlanks && x.Key.Length > 0 && !isNumbered && x.Meaning != Meaning.Index);
        if (!isOther)
        {
            draft.Doubt(isNumbered ? "the first row is taken for the numbers that pandas gives to columns, and these as m/z and intensity"
                : $"the columns below {Excerpt.Of($"{x.Text} {y.Text}".Trim())} are taken as m/z and intensity", "mz", isNumbered ? "1; header=none" : "COLUMN; intensity=COLUMN");
        }

        return isOther ? 0 : 3.5;
    }

    /// <summary>Whether one column is the other on another scale, as a relative intensity is.</summary>
    public static bool AreProportional(ColumnSample absolute, ColumnSample relative)
    {
        if (absolute.Numbers.Length < 2 || absolute.Numbers.Length != relative.Numbers.Length)
        {
            return false;
        }

        var pairs = absolute.Numbers.Zip(relative.Numbers).ToArray();
        var (most, full) = pairs.MaxBy(pair => pair.First);
        return most > 0 && full > 0 && pairs.All(pair => Math.Abs(pair.First / most - pair.Second / full) <= Rounding);
    }
}
