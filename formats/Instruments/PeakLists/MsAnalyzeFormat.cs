using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// The <c>.pkl</c> export of TSI's MS-Analyze, a particle a line:
/// <c>file, time, classes, diameter, laser energy, peak count {(five values), ...}, positive total, negative total</c>.
/// The five are m/z, area, relative area, height and a clipping flag; but Enchilada and FATES disagree on whether the area or
/// the height comes first, so the area is taken to be the one that is proportional to the relative area.
/// </summary>
internal sealed class MsAnalyzeFormat : ISpectrumFormat
{
    private const int Mz = 0, Second = 1, Share = 2, Fourth = 3, Values = 5;

    public string Name => "ms-analyze-pkl";

    public bool Recognises(InputFile file) =>
        file.HeadLines.Take(5).Any(line => line.IndexOf('{', StringComparison.Ordinal) is > 0 and var brace && Fields.Of(line.AsSpan(0, brace)) is { Count: >= 5 } start && start.Time(1) is not null);

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var text = file.OpenText(options.OnWarning);
        int? areaAt = null;
        for (bool atTop = true; text.NextFilled();)
        {
            atTop &= !text.Current.ContainsAny('{', ':');
            if (!atTop && ReadParticle(text, options, ref areaAt) is var (positive, negative))
            {
                yield return positive;
                yield return negative;
            }
        }
    }

    private static (PeakList Positive, PeakList Negative)? ReadParticle(TextLines text, ReadOptions options, ref int? areaAt)
    {
        try
        {
            var line = text.Current;
            int open = line.IndexOf('{'), close = line.LastIndexOf('}');
            var start = Fields.Of(line[..Math.Max(open, 0)]);
            if (close < open || start.Count < 5 || start.Whole(start.Count - 1) is not { } count || start.Time(1) is not { } time || start.Number(start.Count - 3) is not { } diameter)
            {
                throw text.Error($"the line is {Excerpt.Of(line)}; expected a file, time, classes, diameter, laser energy and peak count, then peaks within {{ and }}");
            }

            var peaks = ReadPeaks(text, line[(open + 1)..close], count);
            areaAt = AreaColumn(peaks) ?? areaAt;
            int column = areaAt ?? ColumnByTotals(peaks, Fields.Of(line[(close + 1)..].TrimStart(", \t")));
            var signed = peaks.Select(peak => (peak[Mz], peak[column]));
            var info = new ParticleInfo(time, diameter > 0 ? diameter : null);
            string name = start[0].ToString();
            return (SignedPeaks.Side(Polarity.Positive, signed, name, info, text), SignedPeaks.Side(Polarity.Negative, signed, name, info, text));
        }
        catch (InputException problem)
        {
            options.Skip(problem);
            return null;
        }
    }

    private static double[][] ReadPeaks(TextLines text, ReadOnlySpan<char> list, int count)
    {
        List<double> values = [];
        foreach (var range in list.SplitAny("(),; \t"))
        {
            if (!list[range].IsEmpty)
            {
                values.Add(Numbers.Parse(list[range]) ?? throw text.Error($"a peak has the value {Excerpt.Of(list[range])}; expected a number"));
            }
        }

        return values.Count == (long)count * Values
            ? [.. values.Chunk(Values)]
            : throw text.Error($"the line declares {count} peaks and has {values.Count} values; expected {Values} for each peak");
    }

    /// <summary>Where the areas are, or null if the line cannot tell, as with one peak for each polarity.</summary>
    private static int? AreaColumn(double[][] peaks)
    {
        const double Telling = 0.005;
        double lead = Misfit(Fourth) - Misfit(Second);
        return lead > Telling ? Second : lead < -Telling ? Fourth : null;

        double Misfit(int column) => peaks.GroupBy(peak => peak[Mz] > 0).Sum(side =>
        {
            double total = side.Sum(peak => peak[column]), shares = side.Sum(peak => peak[Share]);
            return total > 0 && shares > 0 ? side.Sum(peak => Math.Abs(peak[column] / total - peak[Share] / shares)) : 0;
        });
    }

    /// <summary>An area is its relative area times its polarity's total. Without totals, Enchilada's order is taken.</summary>
    private static int ColumnByTotals(double[][] peaks, Fields totals)
    {
        double Miss(int column) => peaks.Sum(peak => Math.Abs(peak[column] - peak[Share] * Math.Abs(totals.Number(peak[Mz] > 0 ? 0 : 1) ?? double.NaN)));
        return Miss(Fourth) < Miss(Second) ? Fourth : Second;
    }
}
