using System.Globalization;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>Pairs results with their truth by id, and by polarity where an id has both, and sees to it that each spectrum of a set has exactly one.</summary>
internal sealed class TruthMatcher(GroundTruth truth, string resultPath)
{
    /// <summary>For each set met so far, the spectra that still lack a result.</summary>
    private readonly Dictionary<TruthSet, Dictionary<(string Id, Polarity Polarity), TrueSpectrum>> waiting = [];

    /// <summary>Whether a result was matched by its row number, which any set of that size would match.</summary>
    public bool UsedPositions { get; private set; }

    public (TruthSet Set, TrueSpectrum Spectrum) Take(string id, Polarity polarity)
    {
        // A generated id is the set's name, a hyphen and a number.
        var set = truth.Sets is [var only] ? only : truth.Sets.FirstOrDefault(candidate => id.AsSpan(0, Math.Max(0, id.LastIndexOf('-'))).SequenceEqual(candidate.Name))
            ?? throw Error($"spectrum '{id}' belongs to no set of the truth; if the results are of one set, give that set's file as the truth");
        var spectra = set.Spectra.Value;
        if (!waiting.TryGetValue(set, out var left))
        {
            left = waiting[set] = spectra.CountBy(KeyOf).FirstOrDefault(count => count.Value > 1).Key.Id is { } repeated
                ? throw new InputException(set.Path, null, $"two spectra have the id '{repeated}'; expected each id once for a polarity")
                : spectra.ToDictionary(KeyOf);
        }

        // Spectra read from ARFF have only their row numbers.
        string generated = set.SpectraPath is not null && int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out _) ? $"{set.Name}-{id}" : id;
        UsedPositions |= generated != id;

        // EDAM text states no polarity, so a result may have the other one.
        var other = polarity == Polarity.Positive ? Polarity.Negative : Polarity.Positive;
        return left.Remove((generated, polarity), out var found) || left.Remove((generated, other), out found) ? (set, found)
            : spectra.Exists(spectrum => spectrum.Ideal.Id == generated) ? throw Error($"spectrum '{id}' has two results; expected one")
            : throw Error($"spectrum '{id}' is not in {set.Path}, whose ids are like '{spectra.FirstOrDefault()?.Ideal.Id}'");
    }

    /// <summary>Scores of only the spectra that a method answered would flatter it.</summary>
    public void CheckAllTaken()
    {
        if (waiting.Count == 0)
        {
            throw Error("the file holds no result");
        }

        foreach (var (set, left) in waiting.Where(pair => pair.Value.Count > 0))
        {
            throw Error($"{left.Count} of the {set.Spectra.Value.Count} spectra of '{set.Name}' have no result, the first being '{left.Keys.First().Id}'; expected all of a set");
        }
    }

    private static (string Id, Polarity Polarity) KeyOf(TrueSpectrum spectrum) => (spectrum.Ideal.Id, spectrum.Ideal.Polarity);

    private InputException Error(string problem) => new(resultPath, null, problem);
}
