using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Common;

namespace Labeling.Engine;

/// <summary>A number that each labeled spectrum gives, or each of one polarity.</summary>
internal sealed record Measure(Polarity? Side, Func<LabeledSpectrum, double> Value)
{
    public static Measure Sum(Measure[] parts) => parts is [var only] ? only : new(parts.Select(part => part.Side).Distinct().ToList() is [var side] ? side : null, item =>
    {
        double sum = 0;
        foreach (var part in parts)
        {
            sum += part.Sees(item) ? part.Value(item) : 0;
        }

        return sum;
    });

    /// <summary>Of a particle's spectra, the one with more speaks for it. Null if none that could show it has signal.</summary>
    public double? Of(IReadOnlyList<LabeledSpectrum> spectra)
    {
        double? largest = null;
        for (int i = 0; i < spectra.Count; i++)
        {
            if (spectra[i].Result.Status != LabelStatus.Empty && Sees(spectra[i]))
            {
                largest = Math.Max(largest ?? 0, Value(spectra[i]));
            }
        }

        return largest;
    }

    private bool Sees(LabeledSpectrum item) => (Side ?? item.Spectrum.Polarity) == item.Spectrum.Polarity;
}

/// <summary>Looks up the terms by which a condition speaks of spectra.</summary>
internal sealed partial class SpectrumMeasures(SignatureLibrary library)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private readonly Dictionary<string, Measure> sums = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a term is a share of a spectrum, and so at most about 1.</summary>
    public static bool IsShare(string term) => !Peak().Match(term).Groups["absolute"].Success;

    /// <summary>Whether a term needs the names of peaks.</summary>
    public bool NeedsNames(string term) => library.IndexOf(term) < 0 && !Peak().IsMatch(term);

    /// <summary>Gives a sum a name, which from now on hides any substance of that name.</summary>
    public void Define(string name, Measure sum) => sums[name] = sum;

    /// <summary>Reads "K+", "likely K+", "mz -97", "area -97" or "sulfate", each with "positive" or "negative" before it if wanted. Null for anything else.</summary>
    public Measure? Find(string term)
    {
        if (sums.TryGetValue(term, out var sum))
        {
            return sum;
        }

        if (library.IndexOf(term) >= 0)
        {
            return new(SideOf(term), item => Listed(item, term).Quantity);
        }

        if (library.Substances.Find(term) is { Name: var substance })
        {
            return new(null, item => ShareOf(item.Result.Substances, substance));
        }

        if (Peak().Match(term) is { Success: true } peak)
        {
            int channel = library.Axis.ChannelOf(double.Parse(peak.Groups["mz"].Value, CultureInfo.InvariantCulture));
            bool absolute = peak.Groups["absolute"].Success;
            return new(peak.Groups["minus"].Success ? Polarity.Negative : Polarity.Positive, item =>
                item.Spectrum.Channels.BinarySearch(channel) is >= 0 and int place ? item.Spectrum.Intensities[place] / (absolute ? 1 : item.Spectrum.Total) : 0);
        }

        var (word, rest) = term.Split(' ', 2, StringSplitOptions.TrimEntries) is [var first, var second] ? (first.ToUpperInvariant(), second) : ("", "");
        Polarity? side = word switch { "POSITIVE" => Polarity.Positive, "NEGATIVE" => Polarity.Negative, _ => null };
        return word == "LIKELY" && CanName(rest) ? new(SideOf(rest), item => item.Result.LikelyShare(rest))
            : side is not null && Find(rest) is { } both && (both.Side ?? side) == side ? both with { Side = side }
            : null;
    }

    /// <summary>An ion's presence as a number. The library has the ion.</summary>
    public Measure PresenceOf(string ion) => new(SideOf(ion), item => (int)Listed(item, ion).Presence);

    /// <summary>"; did you mean ...?" for a term that <see cref="Find"/> does not know.</summary>
    public string Hint(string term, params IEnumerable<string> otherNames) => NearestName.Hint(
        library.Signatures.SelectMany(ion => new[] { ion.Name, $"likely {ion.Name}" }).Concat(library.Substances.All.Select(substance => substance.Name)).Concat(sums.Keys).Concat(otherNames), term);

    private static IonResult Listed(LabeledSpectrum item, string ion) => item.Result.Ions.FirstOrDefault(listed => listed.Name == ion, new IonResult(ion, Presence.Absent, 0, null, null));

    private static double ShareOf(IReadOnlyList<SubstanceShare> shares, string substance)
    {
        for (int i = 0; i < shares.Count; i++)
        {
            if (shares[i].Name == substance)
            {
                return shares[i].Fraction;
            }
        }

        return 0;
    }

    [GeneratedRegex(@"^(?:m/?z|(?<absolute>area))\s*:?\s*(?:(?<minus>[-−])|\+)?(?<mz>[0-9]{1,6}(?:\.[0-9]+)?)$", AnyCase)]
    private static partial Regex Peak();

    /// <summary>A substance may have fragments that name peaks without being signatures.</summary>
    private bool CanName(string ion) => library.IndexOf(ion) >= 0 || library.Substances.All.Any(substance => substance.Yields.ContainsKey(ion));

    private Polarity? SideOf(string ion) => library.IndexOf(ion) is >= 0 and int place ? library.Signatures[place].Polarity : ion.EndsWith('-') ? Polarity.Negative : Polarity.Positive;
}
