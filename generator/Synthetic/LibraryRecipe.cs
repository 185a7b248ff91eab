using Labeling.Engine;

namespace Labeling.Generator;

/// <summary>
/// The shape of a synthetic library. The defaults are those of Huang et al., "Mass Spectrum Labeling: Theory and Practice"
/// (2004), section 7.2: 78 seeds and 20 pseudo-signatures, of which 15 are withheld and 83 kept.
/// </summary>
public sealed record LibraryRecipe
{
    /// <summary>The paper's n: how many linearly independent signatures to take from the source.</summary>
    public int Seeds { get; init => field = Require.Between(value, 1, 2000, "the number of seeds"); } = 78;

    /// <summary>The paper's k. Each group takes two seeds as its bases.</summary>
    public int Groups { get; init => field = Require.Between(value, 0, 100, "the number of groups"); } = 5;

    /// <summary>The pseudo-signatures of the first group, the withheld one included. Each later group has one more.</summary>
    public int PseudoSignatures { get; init => field = Require.Between(value, 1, 100, "the number of pseudo-signatures in the first group"); } = 2;

    /// <summary>The paper's u: how many signatures are withheld. One comes from each group, and the rest are seeds outside the groups.</summary>
    public int Unknowns { get; init => field = Require.Between(value, 0, 2000, "the number of unknowns"); } = 15;

    /// <summary>Spectra span m/z 1 to this. A signature with a peak outside cannot be a seed.</summary>
    public int Channels { get; init => field = Require.Between(value, 1, SyntheticLibrary.MaxChannels, "the number of channels"); } = 255;

    /// <summary>The polarity of the spectra. Only signatures that apply to it can be seeds.</summary>
    public Polarity Polarity { get; init; }

    internal void CheckConsistent()
    {
        string? problem =
            2 * Groups > Seeds ? $"{Groups} groups need {2 * Groups} seeds as bases, but there are {Seeds}; expected at most {Seeds / 2} groups"
            : Unknowns < Groups ? $"each of the {Groups} groups withholds one signature, but there are {Unknowns} unknowns; expected at least {Groups}"
            : Unknowns > Seeds - Groups ? $"{Unknowns} unknowns need {Unknowns - Groups} seeds outside the groups, but there are {Seeds - 2 * Groups}; expected at most {Seeds - Groups} unknowns"
            : Groups == 0 && Unknowns == Seeds ? $"{Unknowns} unknowns leave none of the {Seeds} seeds in the library; expected fewer unknowns"
            : Seeds > Channels ? $"{Seeds} seeds cannot be linearly independent on {Channels} channels; expected at most {Channels} seeds"
            : null;
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }
}
