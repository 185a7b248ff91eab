using System.Numerics;
using ScottPlot;
using SkiaSharp;

namespace Labeling.Plots;

/// <summary>Has ScottPlot draw a chart's series inside its axes.</summary>
internal sealed class DataLayer(IReadOnlyList<SeriesLook> looks, Ruler x, Ruler y)
{
    /// <summary>Room outside the axes, so that a marker on an axis is drawn whole.</summary>
    private const float Bleed = 4;

    public static double Sign(StickSeries sticks) => sticks.Mirrored ? -1 : 1;

    public void Draw(SKCanvas canvas, SKRect area, SKSizeI page)
    {
        using var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.DataBackground.Color = Colors.Transparent;
        plot.HideAxesAndGrid();
        plot.Layout.Fixed(new PixelPadding(area.Left - Bleed, page.Width - area.Right - Bleed, page.Height - area.Bottom - Bleed, area.Top - Bleed));
        var bars = looks.Where(look => look.Series is BarSeries).ToList();
        foreach (var look in looks)
        {
            switch (look.Series)
            {
                case LineSeries line:
                    AddBand(plot, look, line);
                    AddLine(plot, look, line, new Vector2(area.Width, area.Height));
                    break;
                case BarSeries series:
                    AddBars(plot, look, series, bars.IndexOf(look), bars.Count);
                    break;
                case StickSeries { Hidden: false } sticks:
                    AddSticks(plot, look, sticks, area.Width);
                    break;
            }
        }

        double across = (x.Limits.End - x.Limits.Start) * Bleed / area.Width, up = (y.Limits.End - y.Limits.Start) * Bleed / area.Height;
        plot.Axes.SetLimits(x.Limits.Start - across, x.Limits.End + across, y.Limits.Start - up, y.Limits.End + up);

        // ScottPlot's first rendering draws everything twice while its limits settle, which would double an SVG.
        using var nowhere = new SKNoDrawCanvas(page.Width, page.Height);
        plot.Render(nowhere, page.Width, page.Height);
        int saved = canvas.Save();
        plot.Render(canvas, page.Width, page.Height);
        canvas.RestoreToCount(saved);
    }

    private static bool IsFinite(Coordinates point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    private static void AddSegment(Plot plot, Coordinates from, Coordinates to, Color color, float width)
    {
        if (IsFinite(from) && IsFinite(to))
        {
            var segment = plot.Add.Line(from, to);
            segment.LineColor = color;
            segment.LineWidth = width;
        }
    }

    private Coordinates Point(double across, double up) => new(x.Coordinate(across), y.Coordinate(up));

    /// <summary>The lower end of a band or whisker; one that a logarithmic axis cannot show runs to the foot.</summary>
    private Coordinates LowerPoint(double across, double up) => new(x.Coordinate(across), up <= 0 && !double.IsFinite(y.Coordinate(up)) ? y.Low : y.Coordinate(up));

    private void AddLine(Plot plot, SeriesLook look, LineSeries line, Vector2 size)
    {
        Coordinates[] points = [.. line.X.Zip(line.Y, Point).Select(point => IsFinite(point) ? point : Coordinates.NaN)];
        if (line.Line is LineStyle.Dashed or LineStyle.Dotted)
        {
            var dashes = Dashes.Cut([.. points.Select(point => new Vector2(x.Share(point.X), y.Share(point.Y)) * size)], line.Line);
            Add([.. dashes.Select(point => new Coordinates(x.At(point.X / size.X), y.At(point.Y / size.Y)))], SeriesLook.LineWidth(line), MarkerStyle.None);
        }

        Add(points, line.Line == LineStyle.Solid ? SeriesLook.LineWidth(line) : 0, look.Marker(line));

        void Add(Coordinates[] path, float width, MarkerStyle marker)
        {
            if (path.Any(IsFinite))
            {
                var scatter = plot.Add.Scatter(path, look.Color);
                scatter.LineWidth = width;
                scatter.MarkerStyle = marker;
            }
        }
    }

    private void AddBand(Plot plot, SeriesLook look, LineSeries line)
    {
        var edges = line.X.Zip(line.Lower ?? [], line.Upper ?? [])
            .Select(point => (Low: LowerPoint(point.First, point.Second), High: Point(point.First, point.Third)))
            .Where(edge => IsFinite(edge.Low) && IsFinite(edge.High))
            .ToList();
        if (edges.Count > 1)
        {
            var band = plot.Add.Polygon([.. edges.Select(edge => edge.High), .. edges.Select(edge => edge.Low).Reverse()]);
            band.FillColor = look.Color.WithAlpha(0.2);
            band.LineWidth = 0;
        }
    }

    private void AddBars(Plot plot, SeriesLook look, BarSeries series, int place, int count)
    {
        double width = 0.78 / count;
        for (int i = 0; i < series.X.Length; i++)
        {
            var tip = Point(i + (place - (count - 1) / 2.0) * width, series.Y[i]);
            if (!IsFinite(tip))
            {
                continue;
            }

            plot.Add.Bar(new Bar { Position = tip.X, Value = tip.Y, ValueBase = Math.Max(y.Baseline, y.Low), Size = width * 0.94, FillColor = look.Color, LineWidth = 0 });
            if (series is { Lower: { } lower, Upper: { } upper })
            {
                AddSegment(plot, LowerPoint(tip.X, lower[i]), Point(tip.X, upper[i]), Color.FromSKColor(Palette.Ink), 1.2f);
            }
        }
    }

    private void AddSticks(Plot plot, SeriesLook look, StickSeries sticks, float areaWidth)
    {
        double unitsPerPoint = (x.High - x.Low) / areaWidth, width = Math.Clamp(0.6 / unitsPerPoint, 1.2, 3);

        // Bars, since ScottPlot rounds the ends of lines, which turns every tiny peak into a dot.
        plot.Add.Bars(sticks.X.Zip(sticks.Y, (position, height) => Point(position, Sign(sticks) * height))
            .Where(tip => IsFinite(tip) && tip.Y != y.Baseline)
            .Select(tip => new Bar { Position = tip.X, Value = tip.Y, ValueBase = y.Baseline, Size = width * unitsPerPoint, FillColor = look.Color, LineWidth = 0 })
            .ToList());
    }
}
