namespace Labeling.Engine;

/// <summary>A way to turn a spectrum into blocks.</summary>
internal abstract class Formulation(LabelSetup setup, Footprint footprint) : IDisposable
{
    /// <summary>The blocks of the spectrum last loaded.</summary>
    public abstract ReadOnlySpan<Part> Parts { get; }

    /// <summary>The least cost of the whole spectrum, with that of the rows which no block holds.</summary>
    public double BestCost { get; protected set; }

    /// <summary>Whether the search may skip solves by reusing known points, dual bounds and convexity.</summary>
    public abstract bool AllowsShortcuts { get; }

    protected LabelSetup Setup => setup;

    protected Footprint Footprint => footprint;

    /// <summary>Builds the blocks for the spectrum in the footprint and finds their best fits.</summary>
    public abstract void Load();

    /// <summary>Opens every range to the chosen signatures that may reach range 1, and pins the others to range 0.</summary>
    public void OpenRanges(double costLimit)
    {
        int top = setup.Options.Thresholds.RangeCount - 1;
        double limit = costLimit + Tolerance.Gap, room = costLimit - BestCost + Tolerance.Gap;
        foreach (var part in Parts)
        {
            var signatures = part.Block.Signature;
            Span<int> lowest = part.Lowest, highest = part.Highest;
            for (int column = 0; column < signatures.Length; column++)
            {
                lowest[column] = 0;
                highest[column] = footprint.MayRise(signatures[column], limit, room) && setup.IsChosen(signatures[column]) ? top : 0;
            }
        }
    }

    public abstract void Dispose();
}
