using SkiaSharp;

namespace Labeling.Plots;

/// <summary>Writes the text of stick series at their peaks.</summary>
internal static class PeakLabels
{
    private const float TextSize = 12, ScriptSize = 9, LineHeight = 15, WidestLine = 160, LeaderFrom = 6;

    public static void Draw(Pen pen, SKRect area, IReadOnlyList<StickSeries> series, Func<double, double, SKPoint> pointOf, float baseline)
    {
        var sticks = series
            .SelectMany(one => one.X.Zip(one.Y, (position, height) => pointOf(position, DataLayer.Sign(one) * height)))
            .Where(area.Contains)
            .Select(tip => new SKRect(tip.X - 0.5f, tip.Y, tip.X + 0.5f, baseline).Standardized);
        var placer = new LabelPlacer(area, baseline, sticks);
        var labels = series.SelectMany(one => one.Labels.Select(label => label with { Height = DataLayer.Sign(one) * label.Height }));
        foreach (var label in labels.OrderBy(label => label.Faint).ThenByDescending(label => Math.Abs(label.Height)))
        {
            var tip = pointOf(label.Position, label.Height);
            var lines = label.Text.Split('\n').Select(line => pen.Shorten(line, WidestLine, TextSize))
                .Select(line => label.IsFormula ? FormulaText.Runs(line).ToList() : [(line, 0)]).ToList();
            var size = new SKSize(lines.Max(line => line.Sum(run => Width(pen, run))), lines.Count * LineHeight);
            if (!area.Contains(tip) || placer.Place(tip, size, label.Height < 0) is not { } box)
            {
                continue;
            }

            float spare = (box.Width - lines[label.Height < 0 ? 0 : ^1].Sum(run => Width(pen, run))) / 2;
            var end = LabelPlacer.NearestPoint(SKRect.Inflate(box, -spare, 0), tip);
            if (SKPoint.Distance(tip, end) is > LeaderFrom and var length)
            {
                // A line from the side stops short, or it would pass for a minus sign.
                float gap = end.Y == tip.Y ? LeaderFrom * (end.X - tip.X) / length : 0;
                pen.Line(tip.X, tip.Y, end.X - gap, end.Y, Palette.Of(Series.Grey), 0.5f);
            }

            for (int row = 0; row < lines.Count; row++)
            {
                float left = box.MidX - lines[row].Sum(run => Width(pen, run)) / 2;
                foreach (var run in lines[row])
                {
                    float rise = run.Shift switch { > 0 => 4.5f, < 0 => -2.5f, _ => 0 };
                    pen.Text(run.Text, left, box.Top + row * LineHeight + 11.5f - rise, SizeOf(run.Shift), label.Faint ? Palette.FaintInk : Palette.Ink);
                    left += Width(pen, run);
                }
            }
        }
    }

    private static float SizeOf(int shift) => shift == 0 ? TextSize : ScriptSize;

    private static float Width(Pen pen, (string Text, int Shift) run) => pen.Width(run.Text, SizeOf(run.Shift));
}
