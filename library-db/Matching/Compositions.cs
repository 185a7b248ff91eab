using System.Globalization;
using Labeling.Engine;

namespace Labeling.LibraryDb;

/// <summary>The simple formulas that laser ablation gives: an element's atoms with oxygen or a counter-ion, and organic fragments.</summary>
internal static class Compositions
{
    /// <summary>The tallest peak of a cluster may lie this far from the sum of its atoms' commonest isotopes.</summary>
    private const int MassSlack = 2;

    private const int MostCoreAtoms = 3, MostCarbons = 40;

    /// <summary>The metals that are common in particles, with their highest usual valence. They form clusters and salts.</summary>
    private static readonly Dictionary<string, int> Metals = new (string Elements, int Valence)[]
    {
        ("Li Na K Ag", 1), ("Mg Ca Sr Ba Zn Cu Ni Cd Pb", 2), ("Al Fe Co", 3), ("Si Ti Mn Sn", 4), ("V Sb", 5), ("Cr Mo", 6),
    }.SelectMany(group => group.Elements.Split(' ').Select(element => (element, group.Valence))).ToDictionary();

    /// <summary>What may sit on an element, with the bonds it takes. Any element may carry the first few.</summary>
    private static readonly (string Text, int Bonds)[] Oxides = [("", 0), ("O", 2), ("O2", 4), ("O3", 6), ("O4", 8)], Attachments =
    [
        .. Oxides, ("OH", 1), ("O2H", 3), ("O3H", 5), ("F", 1), ("Cl", 1), ("Cl2", 2), ("Cl3", 3), ("Cl4", 4), ("Br", 1), ("CN", 1), ("NO2", 1), ("NO3", 1),
        ("SO4", 2), ("HSO4", 1), ("PO3", 1), ("PO4", 3), ("CO3", 2),
    ];

    private static readonly string[] NotCores = ["H", "C", "N", "O", "F", "He", "Ne", "Ar", "Kr", "Xe"];

    private static readonly (string Text, int Mass, bool IsRare)[] Inorganic =
    [
        .. from element in IsotopeTable.Elements.Keys.Except(NotCores)
           let isRare = !Metals.ContainsKey(element)
           from count in Enumerable.Range(1, isRare ? 1 : MostCoreAtoms)
           from attachment in isRare ? Oxides : Attachments
           where isRare || attachment.Bonds <= count * Metals[element] + 1
           let text = Atoms(element, count) + attachment.Text
           select (text, Formula.Parse(text).Atoms.Sum(atom => MassOf(atom.Key) * atom.Value), isRare),
    ];

    /// <summary>Formulas, without charge, whose tallest peak may lie at this mass number, and whether each rests on an unusual element.</summary>
    public static IEnumerable<(string Text, bool IsRare)> Near(int mass) =>
        Inorganic.Where(formula => Math.Abs(formula.Mass - mass) <= MassSlack).Select(formula => (formula.Text, formula.IsRare)).Concat(
            from nitrogen in Enumerable.Range(0, 3)
            from oxygen in Enumerable.Range(0, 5)
            from carbon in Enumerable.Range(1, MostCarbons)
            let hydrogen = mass - 12 * carbon - 14 * nitrogen - 16 * oxygen
            where hydrogen >= 0 && hydrogen <= 2 * carbon + nitrogen + 3 && nitrogen + oxygen <= carbon + 1
            select (Atoms("C", carbon) + Atoms("H", hydrogen) + Atoms("N", nitrogen) + Atoms("O", oxygen), false));

    private static int MassOf(string element) => IsotopeTable.Elements[element].MaxBy(isotope => isotope.Abundance).MassNumber;

    private static string Atoms(string element, int count) => count == 0 ? "" : count == 1 ? element : element + count.ToString(CultureInfo.InvariantCulture);
}
