using System.Globalization;

namespace Labeling.Engine;

/// <summary>The molecules of an ion that have one exact mass.</summary>
/// <param name="Mz">Less the electrons, and over the charge.</param>
/// <param name="Whole">The mass number over the charge.</param>
/// <param name="Abundance">Their share of all.</param>
internal readonly record struct Isotopologue(double Mz, double Whole, double Abundance);

/// <summary>The atoms and the charge of an ion. Immutable.</summary>
internal sealed class Composition(IReadOnlyDictionary<string, int> atoms, int charge)
{
    /// <summary>In u (CODATA 2018).</summary>
    public const double ElectronMass = 5.48579909e-4;

    /// <summary>Rarer isotopologues are left out, and those nearer than this in mass are one.</summary>
    private const double LeastAbundance = 1e-6, SameMass = 1e-5;

    public IReadOnlyDictionary<string, int> Atoms => atoms;

    public int Charge => charge;

    /// <summary>By rising mass.</summary>
    public Isotopologue[] Isotopologues => field ??= Expand();

    public Isotopologue Tallest => Isotopologues.MaxBy(line => line.Abundance);

    /// <summary>The ion that a signature stands for, if its name or stated formula is one whose pattern it has. With no sign it takes the spectrum's.</summary>
    public static Composition? Of(Signature signature, string? formula, Axis axis, Polarity polarity)
    {
        foreach (string? text in (ReadOnlySpan<string?>)[signature.Name, formula])
        {
            if (text is not null && axis.Unit == AxisUnit.MassToCharge && new FormulaParser(text) is { Problem: null } parsed)
            {
                var ion = new Composition(parsed.Atoms, parsed.Charge != 0 ? parsed.Charge : polarity == Polarity.Positive ? 1 : -1);
                var top = IsotopePattern.Of(parsed.Atoms).MaxBy(peak => peak.Abundance);
                double position = axis.PositionOf(signature.BaseChannel) * Math.Abs(ion.Charge);
                if (Math.Abs((axis.BinWidth < 1 ? top.Mass : top.MassNumber) - position) <= 0.5 * Math.Abs(ion.Charge) * Math.Max(axis.BinWidth, 0.02) + 1e-6)
                {
                    return ion;
                }
            }
        }

        return null;
    }

    /// <summary>The atoms in Hill order with the charge, which is the same for every way of writing one ion.</summary>
    public static string Hill(IEnumerable<KeyValuePair<string, int>> atoms, int charge)
    {
        var present = atoms.Where(atom => atom.Value > 0).ToList();
        bool organic = present.Exists(atom => atom.Key == "C");
        var ordered = present.OrderBy(atom => organic && atom.Key is ("C" or "H") ? 0 : 1).ThenBy(atom => atom.Key, StringComparer.Ordinal);
        return string.Concat(ordered.Select(atom => atom.Value == 1 ? atom.Key : atom.Key + atom.Value.ToString(CultureInfo.InvariantCulture)))
            + new string(charge > 0 ? '+' : '-', Math.Abs(charge));
    }

    private static List<Isotope> Convolve(List<Isotope> first, List<Isotope> second)
    {
        List<Isotope> products = [], merged = [];
        foreach (var a in first)
        {
            products.AddRange(second.Where(b => a.Abundance * b.Abundance > LeastAbundance / 100)
                .Select(b => new Isotope(a.MassNumber + b.MassNumber, a.Mass + b.Mass, a.Abundance * b.Abundance)));
        }

        foreach (var next in products.OrderBy(product => product.Mass))
        {
            if (merged is [.., var last] && next.Mass - last.Mass < SameMass)
            {
                merged[^1] = last with { Abundance = last.Abundance + next.Abundance };
            }
            else
            {
                merged.Add(next);
            }
        }

        // Only a protein has more lines than this, and no instrument resolves them.
        const int MostLines = 1000;
        return merged.Count <= MostLines ? merged : [.. merged.OrderByDescending(line => line.Abundance).Take(MostLines).OrderBy(line => line.Mass)];
    }

    private Isotopologue[] Expand()
    {
        List<Isotope> pattern = [new(0, 0, 1)];
        foreach (var (atom, count) in atoms)
        {
            List<Isotope> power = [.. IsotopeTable.Of(atom)!];
            for (int left = count; left > 0; left >>= 1)
            {
                pattern = (left & 1) == 1 ? Convolve(pattern, power) : pattern;
                power = left > 1 ? Convolve(power, power) : power;
            }
        }

        double charges = Math.Abs(charge);
        return [.. pattern.Where(line => line.Abundance >= LeastAbundance).Select(line => new Isotopologue((line.Mass - charge * ElectronMass) / charges, line.MassNumber / charges, line.Abundance))];
    }
}
