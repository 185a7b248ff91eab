using SkiaSharp;

namespace Labeling.Plots;

/// <summary>Finds each label the nearest place beyond, or else beside, its peak's tip that is inside the axes, on its side of the baseline, and clear of sticks and earlier labels.</summary>
internal sealed class LabelPlacer(SKRect area, float baseline, IEnumerable<SKRect> sticks)
{
    private const float Clearance = 3, Step = 7;

    private static readonly (int Across, int Away)[] Shifts =
        [.. (from across in Enumerable.Range(-6, 13) from away in Enumerable.Range(-8, 23) select (across, away))
            .OrderBy(shift => 1.5 * Math.Abs(shift.across) + (shift.away < 0 ? 3 - 2 * shift.away : shift.away))];

    private readonly List<SKRect> taken = [.. sticks];
    private readonly List<SKRect> labels = [];

    /// <summary>The end of the line that leads from a tip to its label.</summary>
    public static SKPoint NearestPoint(SKRect box, SKPoint tip) => new(Math.Clamp(tip.X, box.Left + 2, Math.Max(box.Left + 2, box.Right - 2)), Math.Clamp(tip.Y, box.Top, box.Bottom));

    /// <summary>The label's box, or null if there is no room.</summary>
    public SKRect? Place(SKPoint tip, SKSize size, bool below)
    {
        foreach (var (across, away) in Shifts)
        {
            float distance = Clearance + away * Step;
            var box = SKRect.Create(new SKPoint(tip.X - size.Width / 2 + across * Step, below ? tip.Y + distance : tip.Y - distance - size.Height), size);
            var padded = SKRect.Inflate(box, 2, 0.5f);
            if (!area.Contains(box) || (below ? padded.Top <= baseline : padded.Bottom >= baseline) || taken.Exists(padded.IntersectsWith))
            {
                continue;
            }

            var end = NearestPoint(box, tip);
            var leader = SKRect.Inflate(new SKRect(tip.X, tip.Y, end.X, end.Y).Standardized, 0.1f, 0.1f);
            if (!labels.Exists(leader.IntersectsWith))
            {
                taken.AddRange(box, leader);
                labels.Add(box);
                return box;
            }
        }

        return null;
    }
}
