using System.Diagnostics;

namespace Labeling.Cli;

/// <summary>One line of progress on a terminal, redrawn at most ten times a second. It is silent when stderr is redirected.</summary>
internal sealed class ProgressBar(Terminal terminal, string unit) : IDisposable
{
    private const int Width = 30;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long lastDrawn;

    /// <summary>Reports how many items are done and, if known, what fraction of the work that is.</summary>
    public void Report(long done, double? fraction)
    {
        if (!terminal.ErrorIsInteractive || clock.ElapsedMilliseconds - lastDrawn < 100)
        {
            return;
        }

        lastDrawn = clock.ElapsedMilliseconds;
        string bar = "";
        if (fraction is { } share)
        {
            share = Math.Clamp(share, 0, 1);
            bar = $"[{new string('#', (int)(share * Width)).PadRight(Width, '.')}] {share * 100,3:F0} %  ";
        }

        terminal.ShowStatus($"{bar}{done:N0} {unit}, {done / clock.Elapsed.TotalSeconds:N0}/s");
    }

    public void Dispose() => terminal.ShowStatus("");
}
