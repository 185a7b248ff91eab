using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

/// <summary>The seeds that the paper's authors used: the isotope patterns of the elements.</summary>
public static class ElementSeeds
{
    private const string Symbols =
        "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Ru Rh Pd "
        + "Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Th Pa U";

    /// <summary>The 84 elements with a natural isotopic composition, by atomic number.</summary>
    public static SignatureLibrary Library { get; } = new(Symbols.Split(' ').Select(symbol => Formula.Parse(symbol).ToSignature()));
}
