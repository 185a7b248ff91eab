using Labeling.Engine;
using static System.FormattableString;

namespace Labeling.Decomposition;

/// <summary>Names a component after the ions of its main peaks, and grades the name by how sure those are.</summary>
internal static class IonNames
{
    private const double Good = 0.8, Fair = 0.6, Ambiguous = 0.3;

    /// <summary>A name with a smaller probability gets a question mark.</summary>
    private const double Doubtful = 0.5;

    /// <summary>An ion is part of a name from this share of the whole component.</summary>
    private const double MainIonShare = 0.05;

    private const int MostIonsNamed = 4;

    /// <summary>The named peaks of both polarities, with negative m/z as the data's axis has them and shares of the whole component.</summary>
    public static List<NamedPeak> PeaksOf(LabeledComponent component)
    {
        double total = component.Results.Sum(part => part.Spectrum.Total);
        return [.. component.Results.SelectMany(part => (part.Result.Peaks ?? []).Select(peak => peak with
        {
            Position = component.Results.Count > 1 && part.Spectrum.Polarity == Polarity.Negative ? -peak.Position : peak.Position,
            Fraction = peak.Fraction * part.Spectrum.Total / total,
        })).OrderByDescending(peak => peak.Fraction)];
    }

    /// <summary>A main peak that no ion explains stands in the name as its m/z, and counts against the grade.</summary>
    public static LabeledComponent Name(LabeledComponent component)
    {
        var main = PeaksOf(component).GroupBy(peak => peak.Ions is [var ion, ..] ? ion.Name : Invariant($"m/z{peak.Position}"))
            .Select(ion => (Name: ion.Key, Share: ion.Sum(peak => peak.Fraction), Chance: ion.First().Ions.Select(each => each.Probability).FirstOrDefault()))
            .OrderByDescending(ion => ion.Share)
            .Where((ion, rank) => rank == 0 || ion.Share >= MainIonShare)
            .Take(MostIonsNamed)
            .ToList();
        double sure = main.Count == 0 ? 0 : main.Sum(ion => ion.Share * ion.Chance) / main.Sum(ion => ion.Share);
        bool guessed = main.Exists(ion => ion.Chance < Doubtful);
        return component with
        {
            Name = sure < Ambiguous ? null : string.Join(' ', main.Select(ion => ion.Chance is > 0 and < Doubtful ? ion.Name + "?" : ion.Name)),
            Probability = sure,
            Quality = sure switch { >= Good when !guessed => MatchQuality.Good, >= Fair => MatchQuality.Fair, >= Ambiguous => MatchQuality.Ambiguous, _ => MatchQuality.None },
        };
    }
}
