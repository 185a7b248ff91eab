using System.Diagnostics.CodeAnalysis;
using Labeling.Engine;

namespace Labeling.LibraryDb;

/// <summary>
/// A chemical formula with its charge: <c>K2Cl+</c>, <c>(CaO)2H+</c>, <c>[C6H10O5-H]-</c>, <c>[13C]O2+</c>. A number before the
/// sign counts atoms, so <c>Fe2+</c> is the dimer; a double charge is <c>Fe++</c>, <c>Fe+2</c>, <c>Fe^2+</c> or <c>[Fe]2+</c>. Immutable.
/// </summary>
public sealed class Formula
{
    /// <summary>Isotope peaks with a smaller share of the whole are left out of a signature.</summary>
    public const double LeastAbundance = 1e-6;

    private readonly string text;

    private Formula(string text, FormulaParser parsed)
    {
        this.text = text.Trim();
        Atoms = parsed.Atoms.AsReadOnly();
        Charge = parsed.Charge;
    }

    /// <summary>How many there are of each element (<c>C</c>) and of each labelled isotope (<c>[13C]</c>).</summary>
    public IReadOnlyDictionary<string, int> Atoms { get; }

    /// <summary>The signed number of elementary charges; 0 if none was written.</summary>
    public int Charge { get; }

    /// <summary>The sign of the charge; null if none was written.</summary>
    public Polarity? Polarity => Charge == 0 ? null : Charge > 0 ? Engine.Polarity.Positive : Engine.Polarity.Negative;

    /// <summary>The formula in Hill order, which is the same for every way of writing one ion.</summary>
    public string HillNotation => Composition.Hill(Atoms, Charge);

    /// <summary>Reads a formula of at most 500 characters and 100,000 atoms.</summary>
    /// <exception cref="ArgumentException">It is not a formula; the message says why.</exception>
    public static Formula Parse(string text)
    {
        var parsed = new FormulaParser(text);
        return parsed.Problem is null
            ? new Formula(text, parsed)
            : throw new ArgumentException($"'{(text.Length > 60 ? text[..60] + "..." : text)}' is not a formula: {parsed.Problem}");
    }

    /// <summary>Reads a formula, if the text is one.</summary>
    public static bool TryParse(string text, [NotNullWhen(true)] out Formula? formula)
    {
        var parsed = new FormulaParser(text);
        formula = parsed.Problem is null ? new Formula(text, parsed) : null;
        return formula is not null;
    }

    /// <summary>The entry of a formula, named by it. This is the form that readers of formula lists ask for.</summary>
    /// <exception cref="ArgumentException">It is not a formula, or the axis is not m/z.</exception>
    public static LibraryEntry EntryOf(string text, Axis? axis = null)
    {
        var formula = Parse(text);
        return new LibraryEntry(formula.ToSignature(axis)) { Formula = formula.text, Charge = formula.Charge == 0 ? null : Math.Abs(formula.Charge) };
    }

    /// <summary>
    /// The isotope pattern, named by the formula. Peaks lie at mass number over charge, and one halfway between two channels
    /// goes where its exact m/z would be binned. With bins narrower than 1, each lies at its mean exact m/z. A formula with no
    /// charge counts as singly charged and applies to both polarities.
    /// </summary>
    /// <exception cref="ArgumentException">The axis is not m/z.</exception>
    public Signature ToSignature(Axis? axis = null)
    {
        axis ??= Axis.UnitMass;
        if (axis.Unit != AxisUnit.MassToCharge)
        {
            throw new ArgumentException($"the formula {text} gives a mass spectrum, but the library's axis is wavenumber");
        }

        var peaks = Array.FindAll(IsotopePattern.Of(Atoms), peak => peak.Abundance >= LeastAbundance);
        int[] channels = Array.ConvertAll(peaks, peak => axis.ChannelOf(PositionOf(peak, exact: axis.BinWidth < 1)));
        return new Signature(text, Polarity, channels, Array.ConvertAll(peaks, peak => peak.Abundance));
    }

    /// <summary>The formula as it was written.</summary>
    public override string ToString() => text;

    internal bool FitsOn(Axis axis) =>
        Atoms.Sum(atom => atom.Value * (IsotopeTable.Of(atom.Key)![^1].Mass + 1)) / Math.Max(1, Math.Abs(Charge)) / axis.BinWidth < Axis.MaxChannel;

    private double PositionOf(Isotope peak, bool exact)
    {
        const double TieBreak = 1e-6;
        double mass = peak.Mass - Charge * Composition.ElectronMass;
        return (exact ? mass : peak.MassNumber + Math.Sign(mass - peak.MassNumber) * TieBreak) / Math.Max(1, Math.Abs(Charge));
    }
}
