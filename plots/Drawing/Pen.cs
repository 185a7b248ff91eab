using SkiaSharp;

namespace Labeling.Plots;

/// <summary>Measures and draws what stands around the data: words, rules and swatches. All lengths are in points.</summary>
internal sealed class Pen(SKCanvas canvas) : IDisposable
{
    private readonly (SKTypeface Regular, SKTypeface Bold) faces = Typefaces.Get();
    private readonly SKFont font = new() { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };
    private readonly SKPaint paint = new() { IsAntialias = true };

    public SKCanvas Canvas => canvas;

    public float Width(string text, float size, bool bold = false) => Font(size, bold).MeasureText(Drawable(text));

    /// <summary>Cuts text that would not fit, and marks the cut.</summary>
    public string Shorten(string text, float room, float size, bool bold = false)
    {
        text = Drawable(text);
        return Width(text, size, bold) <= room ? text : text[..Font(size, bold).BreakText(text, Math.Max(0, room - size))] + "…";
    }

    public void Text(string text, float x, float baseline, float size, SKColor color, SKTextAlign align = SKTextAlign.Left, bool bold = false, float degrees = 0)
    {
        canvas.Save();
        if (degrees != 0)
        {
            canvas.RotateDegrees(degrees, x, baseline);
        }

        canvas.DrawText(Drawable(text), x, baseline, align, Font(size, bold), Paint(color, SKPaintStyle.Fill));
        canvas.Restore();
    }

    public void Line(float x1, float y1, float x2, float y2, SKColor color, float width = 1)
    {
        paint.StrokeWidth = width;
        canvas.DrawLine(x1, y1, x2, y2, Paint(color, SKPaintStyle.Stroke));
    }

    public void Fill(SKRect area, SKColor color) => canvas.DrawRect(area, Paint(color, SKPaintStyle.Fill));

    public void Dispose()
    {
        font.Dispose();
        paint.Dispose();
    }

    /// <summary>Control characters and half surrogates have no glyph, and are not allowed in an SVG.</summary>
    private static string Drawable(string text) => string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()));

    private SKFont Font(float size, bool bold)
    {
        font.Typeface = bold ? faces.Bold : faces.Regular;
        font.Size = size;
        return font;
    }

    private SKPaint Paint(SKColor color, SKPaintStyle style)
    {
        paint.Color = color;
        paint.Style = style;
        return paint;
    }
}
