using System.Text.RegularExpressions;
using Labeling.Engine;

namespace Labeling.LibraryDb;

/// <summary>A signature that is not what its formula says.</summary>
/// <param name="Stored">The signature.</param>
/// <param name="Expected">The signature of the formula, and named by it.</param>
/// <param name="Distance">The L1 distance of their patterns.</param>
public sealed record FormulaMismatch(Signature Stored, Signature Expected, double Distance)
{
    /// <summary>Whether the signature is for spectra of the polarity opposite to the formula's sign.</summary>
    public bool WrongPolarity => Expected.Polarity is { } sign && !Stored.AppliesTo(sign);
}

/// <summary>Compares signatures with the formulas in their names.</summary>
public static partial class FormulaCheck
{
    /// <summary>The L1 distance allowed by default. Older tables of isotopes stay within it; a wrong atom does not.</summary>
    public const double DefaultDistance = 0.03;

    /// <summary>The entries further than <paramref name="allowed"/> from the pattern of <see cref="FormulaOf"/>, or of the wrong polarity.</summary>
    public static IReadOnlyList<FormulaMismatch> Mismatches(SignatureCatalog catalog, double allowed = DefaultDistance)
    {
        if (!(allowed >= 0))
        {
            throw new ArgumentException(FormattableString.Invariant($"the distance allowed from a formula is {allowed}; expected 0 or more"));
        }

        var mismatches = new List<FormulaMismatch>();
        foreach (var entry in catalog.Axis.Unit == AxisUnit.MassToCharge ? catalog.Entries : [])
        {
            if (FormulaOf(entry) is { } formula && formula.FitsOn(catalog.Axis))
            {
                var expected = formula.ToSignature(catalog.Axis);
                mismatches.Add(new FormulaMismatch(entry.Signature, expected, PatternDistance.Between(entry.Signature, expected)));
            }
        }

        return mismatches.FindAll(mismatch => mismatch.Distance > allowed || mismatch.WrongPolarity);
    }

    /// <summary>
    /// The formula whose isotope pattern an entry should have: its name if that is an ion's formula, else its stated formula if
    /// that has a charge. A name with no charge counts only if no formula is stated, since a compound's spectrum is of fragments.
    /// </summary>
    internal static Formula? FormulaOf(LibraryEntry entry)
    {
        // The lists of 2004 put the charge after a star: Ca+*2 is Ca++.
        var named = Formula.TryParse(StarredCharge().Replace(entry.Name, "$1$2$3"), out var parsed) ? parsed : null;
        return named is { Charge: not 0 } ? named
            : entry.Formula is not null ? (Formula.TryParse(entry.Formula, out var stated) && stated.Charge != 0 ? stated : null)
            : Numbered().IsMatch(entry.Name) ? null
            : named;
    }

    [GeneratedRegex(@"^([^+*-]+)([+-])[+-]*\d*\*[+-]?(\d+)$")]
    private static partial Regex StarredCharge();

    /// <summary>S12 or C3, with no charge, is as likely the twelfth signature or the third component as a formula.</summary>
    [GeneratedRegex(@"^[A-Z]\d+$")]
    private static partial Regex Numbered();

    /// <summary>The sign that a name ends in, or that its formula has.</summary>
    internal static Polarity? PolarityInName(LibraryEntry entry) => FormulaOf(entry)?.Polarity ?? entry.Name[^1] switch
    {
        '+' => Polarity.Positive,
        '-' => Polarity.Negative,
        _ => null,
    };
}
