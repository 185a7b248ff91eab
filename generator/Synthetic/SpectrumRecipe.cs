namespace Labeling.Generator;

/// <summary>Which withheld signature takes the last place in a spectrum: the paper's o and v together.</summary>
public enum UnknownKind
{
    /// <summary>None (o = 0).</summary>
    None,

    /// <summary>A withheld seed, drawn at random for each spectrum (o = 1, v = 0).</summary>
    NonInterfering,

    /// <summary>The withheld mixture of the spectrum's group (o = 1, v = 1).</summary>
    Interfering,
}

/// <summary>A set of spectra made with the same parameters (Table 4 of the paper).</summary>
public sealed record SpectrumRecipe
{
    private const int LongestName = 64, MostSignatures = 2000;

    /// <summary>Starts the ids and names the files. It also picks the random numbers, so sets of different names are independent.</summary>
    public string Name
    {
        get;
        init => field = value.Length is > 0 and <= LongestName && char.IsAsciiLetter(value[0]) && value.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? value
            : throw new ArgumentException($"the set is named '{value}'; expected up to {LongestName} letters, digits, '-' and '_', starting with a letter");
    } = "set";

    /// <summary>How many spectra.</summary>
    public int Count { get; init => field = Require.Between(value, 1, 10_000_000, "the number of spectra"); } = 1000;

    /// <summary>The paper's w: the mean quantity of each signature, on any scale. Their number is the paper's m.</summary>
    public IReadOnlyList<double> Weights
    {
        get;
        init
        {
            Require.Between(value.Count, 1, MostSignatures, "the number of weights");
            field = value.All(weight => weight >= 0) && value.Sum() is > 0 and < double.PositiveInfinity
                ? [.. value]
                : throw new ArgumentException("a weight is negative or too large, or all are 0; expected numbers of 0 or more, one of them above 0");
        }
    } = [0.225, 0.2, 0.2, 0.1, 0.1, 0.06, 0.06, 0.03, 0.01, 0.01];

    /// <summary>The standard deviation of each known quantity about its mean, as a share of the spectrum.</summary>
    public double WeightDeviation { get; init => field = Require.Fraction(value, "the deviation of the weights"); } = 0.02;

    /// <summary>The paper's q: the group, counted from 1, that gives the first two signatures. With 0 no group does, and there is no ambiguity.</summary>
    public int Group { get; init => field = Require.Between(value, 0, 100, "the group"); }

    /// <summary>Whether the last signature is a withheld one, and of which kind.</summary>
    public UnknownKind Unknown { get; init; }

    /// <summary>The unknown's exact share of the spectrum before noise; null takes that of the last weight.</summary>
    public double? UnknownShare { get; init => field = value is null ? null : Require.Fraction(value.Value, "the unknown's share"); }

    /// <summary>The paper's g: the expected sum of absolute noise over all channels, as a share of the spectrum, before negative intensities become 0.</summary>
    public double Noise { get; init => field = Require.Fraction(value, "the noise"); }

    internal int KnownCount => Weights.Count - (Unknown == UnknownKind.None ? 0 : 1);

    internal int FromGroup => Group > 0 ? 2 : 0;

    internal double ShareOfUnknown => Unknown == UnknownKind.None ? 0 : UnknownShare ?? Weights[^1] / Weights.Sum();

    internal void CheckAgainst(SyntheticLibrary library)
    {
        string? problem =
            Group > library.Groups.Count ? $"there is no group {Group}: the library has {library.Groups.Count}"
            : Unknown == UnknownKind.Interfering && Group == 0 ? "an interfering unknown belongs to a group; expected a group of 1 or more"
            : Unknown == UnknownKind.NonInterfering && library.NonInterferingUnknowns.Count == 0 ? "the library withholds no non-interfering unknown; expected more unknowns than groups"
            : Unknown == UnknownKind.None && UnknownShare is not null ? "the unknown has a share, but the spectra have no unknown; expected its kind too"
            : KnownCount < Math.Max(1, FromGroup) ? $"a spectrum has {Weights.Count} signatures; expected at least {Math.Max(1, FromGroup) + Weights.Count - KnownCount} with this group and unknown"
            : KnownCount - FromGroup > library.Free.Count ? $"a spectrum needs {KnownCount - FromGroup} signatures outside the groups, but the library has {library.Free.Count}"
            : ShareOfUnknown == 1 || Weights.Take(KnownCount).Sum() == 0 ? "the unknown is the whole spectrum; expected some weight on known signatures"
            : null;
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }
}
