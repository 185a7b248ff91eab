using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>A demand on one ion of a particle. A particle with no signal in the ion's polarity meets none, not even "absent".</summary>
public sealed partial class IonCondition
{
    private readonly string text;
    private readonly Func<IonResult, bool> test;
    private readonly bool negated;

    private IonCondition(string text, string ion, bool negated, Func<IonResult, bool> test)
    {
        this.text = text;
        this.negated = negated;
        this.test = test;
        Ion = ion;
    }

    /// <summary>The ion's name.</summary>
    public string Ion { get; }

    /// <summary>
    /// Reads "Pb+ present", "Cl- not absent", "K+ present or uncertain", or a limit on the best fit's quantity such as "Na+ > 0.05".
    /// "Pb+=present" and "Cl-!=absent" say the same without blanks.
    /// </summary>
    /// <exception cref="ArgumentException">It is none of these.</exception>
    public static IonCondition Parse(string text)
    {
        text = text.Trim();
        if (OrBetweenIons().IsMatch(text))
        {
            throw new ArgumentException($"the condition '{text}' has 'or' between two ions; expected conditions joined by 'and', with 'or' only as in 'K+ present or uncertain'");
        }

        if (OnPresence().Match(text) is { Success: true } words)
        {
            Presence[] wanted = [.. words.Groups["word"].Captures.Select(word => Enum.Parse<Presence>(word.Value, ignoreCase: true))];
            return new IonCondition(text, words.Groups["ion"].Value, words.Groups["not"].Success, ion => Array.IndexOf(wanted, ion.Presence) >= 0);
        }

        if (OnQuantity().Match(text) is { Success: true } limit && double.TryParse(limit.Groups["number"].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            // "Below" is "not at least", so that an ion which applies to both spectra must be below the limit in both.
            string sign = limit.Groups["sign"].Value;
            return new IonCondition(text, limit.Groups["ion"].Value, sign[0] == '<', sign is ">" or "<=" ? ion => ion.Quantity > value : ion => ion.Quantity >= value);
        }

        throw new ArgumentException($"cannot read the condition '{text}'; expected one like 'Pb+ present', 'Cl- not absent', 'K+ present or uncertain' or 'Na+ > 0.05'");
    }

    /// <summary>Reads conditions joined by "and".</summary>
    /// <inheritdoc cref="Parse"/>
    public static IReadOnlyList<IonCondition> ParseAll(string text) => [.. And().Split(text).Select(Parse)];

    /// <summary>The text it was read from.</summary>
    public override string ToString() => text;

    /// <summary>Where a signature applies to both spectra, the one with stronger evidence of the ion speaks for the particle.</summary>
    internal bool HoldsFor(LabeledParticle particle, Signature signature)
    {
        var findings = particle.Measured.Where(item => signature.AppliesTo(item.Spectrum.Polarity))
            .Select(item => item.Result.Ions.FirstOrDefault(ion => ion.Name == Ion, new IonResult(Ion, Presence.Absent, 0, null, null)))
            .ToList();
        return findings.Count > 0 && test(new IonResult(Ion, findings.Max(ion => ion.Presence), findings.Max(ion => ion.Quantity), null, null)) != negated;
    }

    [GeneratedRegex(
        @"^(?<ion>.+?)(?:\s*(?<not>!=)\s*|\s*==?\s*|\s+(?:is\s+)?(?<not>not\s+)?)(?<word>present|uncertain|minor|absent)(?:(?:\s*[,|]\s*|\s+or\s+)(?<word>present|uncertain|minor|absent))*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OnPresence();

    [GeneratedRegex(@"^(?<ion>.+?)\s*(?<sign>[<>]=?)\s*(?<number>[\d.][\d.eE+-]*)$")]
    private static partial Regex OnQuantity();

    [GeneratedRegex(@"(?:present|uncertain|minor|absent|[<>]=?\s*[\d.eE+-]+)\s+or\s+(?!\s|present|uncertain|minor|absent)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OrBetweenIons();

    // Only after the end of a condition, so that a compound may have the word in its name.
    [GeneratedRegex(@"(?<=present|uncertain|minor|absent|[<>]=?\s*[\d.eE+-]+)\s+and\s+", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex And();
}
