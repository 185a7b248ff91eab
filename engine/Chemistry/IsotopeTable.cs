using System.Globalization;
using Labeling.Common;

namespace Labeling.Engine;

/// <summary>An isotope, or all the isotopologues of a molecule that have one mass number.</summary>
/// <param name="MassNumber">Protons and neutrons.</param>
/// <param name="Mass">In u; for isotopologues, their mean by abundance.</param>
/// <param name="Abundance">The share of all atoms or molecules.</param>
internal readonly record struct Isotope(int MassNumber, double Mass, double Abundance);

/// <summary>The natural isotopes of the elements.</summary>
internal static class IsotopeTable
{
    /// <summary>By element symbol, in rising mass.</summary>
    public static IReadOnlyDictionary<string, Isotope[]> Elements { get; } =
        EmbeddedTable.Rows(typeof(IsotopeTable), "isotopes.txt").ToDictionary(row => row[0], row => row[1..].Select(Parse).ToArray(), StringComparer.Ordinal);

    /// <summary>The isotopes of an element (<c>Cl</c>), or the one that a label names (<c>[37Cl]</c>); null if there is no such atom.</summary>
    public static Isotope[]? Of(string atom)
    {
        if (atom is not ['[', .. var label, ']'])
        {
            return Elements.GetValueOrDefault(atom);
        }

        string symbol = string.Concat(label.SkipWhile(char.IsAsciiDigit));
        return int.TryParse(label[..^symbol.Length], CultureInfo.InvariantCulture, out int massNumber)
            && Elements.GetValueOrDefault(symbol)?.Where(isotope => isotope.MassNumber == massNumber).ToArray() is [var named]
            ? [named with { Abundance = 1 }]
            : null;
    }

    private static Isotope Parse(string field)
    {
        double[] figures = [.. field.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        return new Isotope((int)Math.Round(figures[0]), figures[0], figures[1] / 100);
    }
}
