using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>How far a component's name can be trusted. A compound is judged by its cosine, and a name of ions by their mean probability.</summary>
public enum MatchQuality
{
    /// <summary>No compound reaches a cosine of 0.8, or the ions' probability is below 0.3, so the component has no name.</summary>
    None,

    /// <summary>Another compound comes within 0.02 of the cosine or leads the labeling engine's best fit; or the name is that of a like component; or the ions' probability is below 0.6.</summary>
    Ambiguous,

    /// <summary>The cosine is from 0.8 to 0.9, or the ions' probability is from 0.6 to 0.8.</summary>
    Fair,

    /// <summary>The cosine is 0.9 or more, or the ions' probability is 0.8 or more and none of them is a guess.</summary>
    Good,
}

/// <summary>One library entry set against a component.</summary>
/// <param name="Name">The entry's name.</param>
/// <param name="Cosine">The cosine between the two spectra, over the channels that were measured.</param>
/// <param name="Quantity">The entry's quantity in the labeling engine's best fit.</param>
public readonly record struct LibraryMatch(string Name, double Cosine, double Quantity);

/// <summary>How much of a named compound there is.</summary>
/// <param name="Name">The name of one component or more.</param>
/// <param name="Intensities">Their total intensity in each scan or mixture, in the units of the data.</param>
public sealed record NamedProfile(string Name, IReadOnlyList<double> Intensities);

/// <summary>A component with its labels and its name.</summary>
public sealed record LabeledComponent
{
    /// <summary>The component.</summary>
    public required Component Component { get; init; }

    /// <summary>What the labeling engine found: one result, or one for each polarity of a particle's spectrum.</summary>
    public required IReadOnlyList<LabeledSpectrum> Results { get; init; }

    /// <summary>The share of the spectrum's absolute intensity that was negative and was set to 0 before labeling.</summary>
    public required double ClippedShare { get; init; }

    /// <summary>
    /// The compound that it resembles most, or "A or B" if that is ambiguous. With a library of ions it is the main ions, as in
    /// "Na+ Cl- K+?", where "?" marks one with a probability below 0.5. Null if nothing fits well enough.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>How far <see cref="Name"/> can be trusted.</summary>
    public MatchQuality Quality { get; init; }

    /// <summary>The cosine between the component and the nearest compound, or the best mixture of ions.</summary>
    public double Cosine { get; init; }

    /// <summary>The three compounds that resemble it most, best first; empty where it is named by its ions.</summary>
    public IReadOnlyList<LibraryMatch> Matches { get; init; } = [];

    /// <summary>What <see cref="Cosine"/> compares with, on the fit's own axis and scaled to fit the component; empty for an empty component.</summary>
    public IReadOnlyList<double> Reference { get; init; } = [];

    /// <summary>The mean probability of its main ions, by their shares; null where it is compared with compounds.</summary>
    internal double? Probability { get; init; }
}
