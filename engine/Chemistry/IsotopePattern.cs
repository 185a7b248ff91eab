namespace Labeling.Engine;

/// <summary>The distribution of a molecule over mass numbers: the convolution of its atoms' isotopes.</summary>
internal static class IsotopePattern
{
    /// <summary>Partial products drop tails below this, which keeps large molecules quick and is far too little to reach a kept peak.</summary>
    private const double Vanishing = 1e-20;

    /// <summary>The peaks in rising mass number.</summary>
    public static Isotope[] Of(IEnumerable<KeyValuePair<string, int>> atoms)
    {
        Isotope[] pattern = [new(0, 0, 1)];
        foreach (var (atom, count) in atoms)
        {
            var power = IsotopeTable.Of(atom)!;
            for (int left = count; left > 0; left >>= 1)
            {
                pattern = (left & 1) == 1 ? Convolve(pattern, power) : pattern;
                power = left > 1 ? Convolve(power, power) : power;
            }
        }

        return pattern;
    }

    private static Isotope[] Convolve(Isotope[] first, Isotope[] second)
    {
        int lightest = first[0].MassNumber + second[0].MassNumber;
        var sums = new (double Abundance, double WeightedMass)[first[^1].MassNumber + second[^1].MassNumber - lightest + 1];
        foreach (var a in first)
        {
            foreach (var b in second)
            {
                ref var sum = ref sums[a.MassNumber + b.MassNumber - lightest];
                sum.Abundance += a.Abundance * b.Abundance;
                sum.WeightedMass += a.Abundance * b.Abundance * (a.Mass + b.Mass);
            }
        }

        var peaks = new List<Isotope>(sums.Length);
        for (int i = 0; i < sums.Length; i++)
        {
            if (sums[i].Abundance > Vanishing)
            {
                peaks.Add(new Isotope(lightest + i, sums[i].WeightedMass / sums[i].Abundance, sums[i].Abundance));
            }
        }

        return [.. peaks];
    }
}
