using System.Globalization;
using Labeling.Engine;

namespace Labeling.LibraryDb.Tests;

public sealed class FormulaTests
{
    // Abundances from NIST's table, multiplied out term by term.
    private const double Cl35 = 0.7576, Cl37 = 0.2424, K39 = 0.932581, K40 = 0.000117, K41 = 0.067302, O16 = 0.99757, O17 = 0.00038, O18 = 0.00205;

    [Theory]
    [InlineData("Cl2", 70, Cl35 * Cl35)]
    [InlineData("Cl2", 72, 2 * Cl35 * Cl37)]
    [InlineData("Cl2", 74, Cl37 * Cl37)]
    [InlineData("Cl2", 71, 0)]
    [InlineData("Pb+", 204, 0.014)]
    [InlineData("Pb+", 206, 0.241)]
    [InlineData("Pb+", 207, 0.221)]
    [InlineData("Pb+", 208, 0.524)]
    [InlineData("BaO+", 154, 0.71698 * O16 + 0.11232 * O17 + 0.07854 * O18)]
    [InlineData("BaO+", 146, 0.00106 * O16)]
    [InlineData("K2Cl+", 113, K39 * K39 * Cl35)]
    [InlineData("K2Cl+", 115, K39 * K39 * Cl37 + (2 * K39 * K41 + K40 * K40) * Cl35)]
    [InlineData("K2Cl+", 119, K41 * K41 * Cl37)]
    [InlineData("Ca++", 20, 0.96941)]
    [InlineData("Ca++", 22, 0.02086)]
    [InlineData("[13C]O2+", 45, O16 * O16)]
    public void PatternsMatchValuesWorkedOutFromTheIsotopeTable(string formula, int mz, double expected) => Assert.Equal(expected, Abundance(formula, mz), 2e-6);

    [Fact]
    public void AHalfIntegerPeakGoesWhereItsExactMassWouldBeBinned()
    {
        // 43Ca++ lies at 21.479, and 13C++ at 6.501.
        Assert.Equal(0.00647 + 0.00135, Abundance("Ca++", 21), 1e-9);
        Assert.Equal(0.0107, Abundance("C++", 7), 1e-9);
    }

    [Fact]
    public void BuckminsterfullereneIsBinomialDownToTheCut()
    {
        var signature = Formula.Parse("C60+").ToSignature();
        double share = Math.Pow(0.9893, 60);
        int heavy = 0;
        for (; share >= Formula.LeastAbundance; heavy++, share *= (61.0 - heavy) / heavy * 0.0107 / 0.9893)
        {
            Assert.Equal(720 + heavy, signature.Channels[heavy]);
            Assert.Equal(share, signature.Abundances[heavy], 1e-6);
        }

        Assert.Equal(heavy, signature.Channels.Length);
    }

    [Fact]
    public void MassNumbersDecideEvenWhereTheExactMassRoundsHigher() => Assert.Equal(562, Formula.Parse("C40H82+").ToSignature().BaseChannel);

    [Fact]
    public void NarrowBinsUseExactMasses()
    {
        var axis = new Axis(AxisUnit.MassToCharge, 0.001);
        Assert.Equal(38.963, axis.PositionOf(Formula.Parse("K+").ToSignature(axis).BaseChannel));
        Assert.Equal(39.023, axis.PositionOf(Formula.Parse("C3H3+").ToSignature(axis).BaseChannel));
    }

    [Theory]
    [InlineData("(CaO)2H+", "Ca2HO2+")]
    [InlineData("Fe2+", "Fe2+")]
    [InlineData("Fe++", "Fe++")]
    [InlineData("Fe+2", "Fe++")]
    [InlineData("Fe^2+", "Fe++")]
    [InlineData("Fe 2+", "Fe++")]
    [InlineData("[Fe]2+", "Fe++")]
    [InlineData("SO₄²⁻", "O4S--")]
    [InlineData(" HSO4− ", "HO4S-")]
    [InlineData("[Fe(CN)6]4-", "C6FeN6----")]
    [InlineData("Na[NO3]2-", "N2NaO6-")]
    [InlineData("[C6H10O5-H]-", "C6H9O5-")]
    [InlineData("[C6H12O6+2Na]2+", "C6H12Na2O6++")]
    [InlineData("CaSO4·2H2O", "CaH4O6S")]
    [InlineData("C6H6+•", "C6H6+")]
    [InlineData("[13C]2+", "[13C]2+")]
    [InlineData("D2O+", "O[2H]2+")]
    [InlineData("CH2Br+", "CH2Br+")]
    public void NotationsAreReadAsChemistsMeanThem(string text, string hill) => Assert.Equal(hill, Formula.Parse(text).HillNotation);

    [Theory]
    [InlineData("Xx2+", "unknown element 'Xx'")]
    [InlineData("na+", "did you mean 'Na'?")]
    [InlineData("Tc+", "natural isotopes")]
    [InlineData("[14C]+", "not a natural isotope")]
    [InlineData("(CaO+", "')' is missing")]
    [InlineData("CaO)2+", "found ')'")]
    [InlineData("Ca()+", "empty")]
    [InlineData("C02+", "count 02")]
    [InlineData("", "atoms")]
    [InlineData("+", "atoms")]
    [InlineData("Na+0", "charge")]
    [InlineData("Na+-", "found '+'")]
    [InlineData("[CH4-Cl]+", "takes away more Cl")]
    [InlineData("C99999999999+", "count")]
    [InlineData("((C9999)9999)9999+", "atoms")]
    public void WhatIsNoFormulaIsRefusedWithTheReason(string text, string reason)
    {
        Assert.Contains(reason, Assert.Throws<ArgumentException>(() => Formula.Parse(text)).Message, StringComparison.Ordinal);
        Assert.False(Formula.TryParse(text, out _));
    }

    [Fact]
    public void RandomTextIsAFormulaWithAPatternOrIsRefused()
    {
        string[] pieces = ["C", "Cl", "H", "(", ")", "[", "]", "2", "13", "0", "+", "-", "^", "·", " ", "²", "x"];
        var random = new Random(1);
        var texts = Enumerable.Range(0, 20_000).Select(_ => string.Concat(random.GetItems(pieces, random.Next(7))));
        var formulas = texts.Select(text => Formula.TryParse(text, out var formula) ? formula : null).OfType<Formula>().ToList();

        Assert.InRange(formulas.Count, 500, 10_000);
        Assert.All(formulas, formula => Assert.Equal(
            0, PatternDistance.Between(formula.ToSignature(), Formula.Parse(formula.HillNotation).ToSignature()), 1e-9));
    }

    [Fact]
    public void EveryElementsAbundancesSumToOne() =>
        Assert.All(IsotopeTable.Elements, element => Assert.Equal(1, element.Value.Sum(isotope => isotope.Abundance), 1e-6));

    [SharedDataFact]
    public void TheIsotopeTableHasNistsFigures()
    {
        var rows = File.ReadLines(Repository.SharedData("isotopes/isotopes.csv")).Skip(1).Select(line => line.Split(',')).ToList();

        Assert.Equal(rows.Count, IsotopeTable.Elements.Sum(element => element.Value.Length));
        Assert.All(rows, row =>
        {
            var isotope = Array.Find(IsotopeTable.Elements[row[1]], each => each.MassNumber == int.Parse(row[2], CultureInfo.InvariantCulture));
            Assert.Equal(double.Parse(row[3], CultureInfo.InvariantCulture), isotope.Mass);
            Assert.Equal(double.Parse(row[4], CultureInfo.InvariantCulture), isotope.Abundance, 1e-15);
        });
    }

    private static double Abundance(string formula, int mz)
    {
        var signature = Formula.Parse(formula).ToSignature();
        return signature.Channels.IndexOf(mz) is >= 0 and var place ? signature.Abundances[place] : 0;
    }
}
