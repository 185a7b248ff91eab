using Labeling.Engine;

namespace Labeling.Cli.Library;

/// <summary>Draws a pattern with block characters: a bar for each peak, or for many peaks the outline of a spectrum.</summary>
internal static class PatternPlot
{
    private const int MostBars = 30, BarWidth = 50, Width = 76, Height = 10, PeaksNamed = 6;

    public static IEnumerable<(double Position, double Abundance)> Peaks(Signature signature, Axis axis) =>
        signature.Channels.ToArray().Select(axis.PositionOf).Zip(signature.Abundances.ToArray());

    /// <summary>The largest peaks in a line of text.</summary>
    public static string Largest(Signature signature, Axis axis) => string.Join(", ", Peaks(signature, axis)
        .OrderByDescending(peak => peak.Abundance).Take(PeaksNamed).Select(peak => $"{peak.Position} ({100 * peak.Abundance:G3} %)"));

    public static void Draw(Terminal terminal, Signature signature, Axis axis)
    {
        var peaks = Peaks(signature, axis).ToList();
        if (peaks.Count > MostBars)
        {
            Outline(terminal, signature, axis);
            return;
        }

        double tallest = peaks.Max(peak => peak.Abundance);
        terminal.Columns(
            [[Printer.Unit(axis), "     share", ""], .. peaks.Select(peak => new[] { $"{peak.Position}", $"{100 * peak.Abundance,8:F4} %", Bar(peak.Abundance / tallest) })], "  ");
    }

    private static string Bar(double share)
    {
        int eighths = (int)Math.Round(share * BarWidth * 8);
        return new string('█', eighths / 8) + " ▏▎▍▌▋▊▉"[eighths % 8];
    }

    private static void Outline(Terminal terminal, Signature signature, Axis axis)
    {
        int low = signature.Channels[0], span = signature.Channels[^1] - low + 1;
        double[] heights = new double[Math.Min(Width, span)];
        for (int i = 0; i < signature.Channels.Length; i++)
        {
            ref double height = ref heights[(long)(signature.Channels[i] - low) * heights.Length / span];
            height = Math.Max(height, signature.Abundances[i]);
        }

        double tallest = heights.Max();
        for (int row = Height - 1; row >= 0; row--)
        {
            terminal.Line("  " + string.Concat(heights.Select(height => " ▁▂▃▄▅▆▇█"[Math.Clamp((int)Math.Round((height / tallest * Height - row) * 8), 0, 8)])));
        }

        string left = $"{Printer.Unit(axis)} {axis.PositionOf(low)} ";
        terminal.Line("  " + new string('─', heights.Length));
        terminal.Line("  " + left + $"{axis.PositionOf(signature.Channels[^1])}".PadLeft(Math.Max(0, heights.Length - left.Length)));
        terminal.Line($"  {signature.Channels.Length} peaks; the largest at {Largest(signature, axis)}");
    }
}
