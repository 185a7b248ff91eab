using System.Numerics;

namespace Labeling.Plots;

/// <summary>Cuts a line into dashes. Skia's own dashing does not reach an SVG, where such a line would come out solid.</summary>
internal static class Dashes
{
    /// <summary>A line that runs far outside the axes would otherwise be cut without end.</summary>
    private const float LongestSegment = 1e5f;

    /// <summary>Takes and gives points of the page, with NaN for each gap.</summary>
    public static IEnumerable<Vector2> Cut(IReadOnlyList<Vector2> points, LineStyle style)
    {
        var (dash, period) = style == LineStyle.Dotted ? (0.5f, 4.5f) : (5.5f, 11f);
        float phase = 0;
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            float length = Vector2.Distance(from, to);
            if (!(length is > 0 and <= LongestSegment))
            {
                continue;
            }

            for (float start = -phase; start < length; start += period)
            {
                if (start + dash > 0)
                {
                    yield return Vector2.Lerp(from, to, Math.Max(start, 0) / length);
                    yield return Vector2.Lerp(from, to, Math.Min(start + dash, length) / length);
                    yield return Vector2.NaN;
                }
            }

            phase = (phase + length) % period;
        }
    }
}
