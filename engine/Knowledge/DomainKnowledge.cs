using System.Collections.ObjectModel;

namespace Labeling.Engine;

/// <summary>What a chemist knows beyond the signatures: how common each ion is, and which ions go together. Immutable.</summary>
public sealed class DomainKnowledge
{
    /// <summary>The prior of an ion that has none of its own.</summary>
    public const double DefaultPrior = 0.01;

    /// <summary>Takes priors above 0 and at most 1, by ion name, and rules.</summary>
    /// <exception cref="ArgumentException">A prior is out of range.</exception>
    public DomainKnowledge(IEnumerable<KeyValuePair<string, double>> priors, IEnumerable<IonRule> rules)
    {
        var sorted = new SortedList<string, double>(StringComparer.Ordinal);
        foreach (var (name, prior) in priors)
        {
            sorted[name] = prior is > 0 and <= 1
                ? prior
                : throw new ArgumentException(FormattableString.Invariant($"the prior of '{name}' is {prior}; expected a share of spectra above 0 and at most 1"));
        }

        Priors = new ReadOnlyDictionary<string, double>(sorted);
        Rules = Array.AsReadOnly<IonRule>([.. rules]);
    }

    /// <summary>No priors and no rules.</summary>
    public static DomainKnowledge None { get; } = new([], []);

    /// <summary>For each ion, the share of spectra that are expected to hold it.</summary>
    public IReadOnlyDictionary<string, double> Priors { get; }

    /// <summary>The rules. One that names an ion outside the library in use is left aside.</summary>
    public IReadOnlyList<IonRule> Rules { get; }

    /// <summary>One sentence for each ion that the rules together forbid altogether, naming a smallest set of rules that does so.</summary>
    public IReadOnlyList<string> Contradictions() => Rules.Count == 0 ? [] : RuleContradictions.Find(Rules);
}
