using ScottPlot;
using SkiaSharp;

namespace Labeling.Plots;

/// <summary>A series with the colour, dashes and marker that it has both among the data and in the legend.</summary>
internal sealed record SeriesLook(Series Series, int Place)
{
    private const int ManyPoints = 200;

    private static readonly MarkerShape[] Shapes =
        [MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond, MarkerShape.FilledTriangleDown];

    public SKColor SkiaColor => Palette.Of(Place);

    public Color Color => Color.FromSKColor(SkiaColor);

    public ScottPlot.LineStyle Stroke(LineSeries line) => new()
    {
        Color = Color,
        Width = line.Line == LineStyle.None ? 0 : line.X.Length > ManyPoints ? 1.2f : 1.8f,
        Pattern = line.Line switch
        {
            LineStyle.Dashed => new LinePattern([7, 4], 0, "dashed"),
            LineStyle.Dotted => new LinePattern([1.5f, 3.5f], 0, "dotted"),
            _ => LinePattern.Solid,
        },
    };

    public MarkerStyle Marker(LineSeries line) => line.Markers || line.Line == LineStyle.None || line.X.Length == 1
        ? new MarkerStyle(Shapes[Math.Max(0, Place) % Shapes.Length], line.X.Length > ManyPoints ? 3.5f : 7, Color)
        : MarkerStyle.None;
}
