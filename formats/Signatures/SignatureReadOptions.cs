using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>How a file of signatures is read.</summary>
public sealed record SignatureReadOptions
{
    /// <summary>
    /// Computes the entry of a formula on an axis, and throws <see cref="ArgumentException"/> for a bad one. Formula lists and
    /// compound lists need it: pass <c>Formula.EntryOf</c> of Labeling.LibraryDb, which has the isotopes.
    /// </summary>
    public Func<string, Axis, LibraryEntry>? FromFormula { get; init; }

    /// <summary>The width of a channel, whatever the file says.</summary>
    public double? BinWidth { get; init => field = value is { } width ? new Axis(AxisUnit.MassToCharge, width).BinWidth : null; }

    /// <summary>The axis for a file in the same unit that states no bin width. Failing that, bins are 1 for m/z and 2 for wavenumbers.</summary>
    public Axis? PreferredAxis { get; init; }

    /// <summary>Where warnings and bad records go, and the rest that applies to any file of spectra. Its fallback polarity is not used.</summary>
    public ReadOptions Spectra { get; init; } = new();

    internal Axis AxisFor(AxisUnit unit, double? statedWidth) =>
        new(unit, BinWidth ?? statedWidth ?? (PreferredAxis?.Unit == unit ? PreferredAxis.BinWidth : unit == AxisUnit.Wavenumber ? 2 : 1));
}
