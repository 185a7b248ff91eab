using Labeling.Common;

namespace Labeling.Engine;

/// <summary>A library and options, checked against each other and prepared for labeling. Immutable and shared by all threads.</summary>
internal sealed class LabelSetup
{
    private readonly Lazy<LibraryIndex> positive, negative;
    private readonly Lazy<NamingModel>[] naming;
    private readonly bool[]? chosen;

    public LabelSetup(SignatureLibrary library, LabelOptions options)
    {
        Library = library;
        Options = options;
        Names = [.. library.Signatures.Select(signature => signature.Name)];
        if (options is { Distance: Distance.Euclidean, DriftCost: not null })
        {
            throw new ArgumentException("drift needs the Manhattan distance");
        }

        if (options.Ions is not null)
        {
            chosen = new bool[Names.Length];
            foreach (string name in options.Ions)
            {
                int index = library.IndexOf(name);
                chosen[index >= 0 ? index : throw new ArgumentException($"the library has no ion '{name}'{NearestName.Hint(Names, name)}")] = true;
            }
        }

        var rules = options.Knowledge.Rules.Where(rule => library.IndexOf(rule.First) >= 0 && library.IndexOf(rule.Second) >= 0).ToList();
        if (rules.Count > 0)
        {
            CheckRules(rules);
        }

        positive = new(() => new LibraryIndex(library, Polarity.Positive, rules));
        negative = new(() => new LibraryIndex(library, Polarity.Negative, rules));
        naming = [.. Enumerable.Range(0, 4).Select(k => new Lazy<NamingModel>(() => new(library, options.Knowledge.Priors, (Polarity)(k % 2), (IonSource)(k / 2))))];
    }

    public SignatureLibrary Library { get; }

    public LabelOptions Options { get; }

    public string[] Names { get; }

    public LibraryIndex IndexFor(Polarity polarity) => (polarity == Polarity.Positive ? positive : negative).Value;

    public NamingModel NamingFor(Polarity polarity, IonSource source) => naming[2 * (int)source + (int)polarity].Value;

    public IonSource SourceOf(Spectrum spectrum) => Options.Source ?? spectrum.Source ?? IonSource.Laser;

    /// <summary>Whether a signature gets a range in labels, which under partial labeling only some do.</summary>
    public bool IsChosen(int signature) => chosen is null || chosen[signature];

    public double BoundFor(double bestError) => Options.ErrorBound ?? bestError + Options.Slack;

    private void CheckRules(List<IonRule> rules)
    {
        Polarity? PolarityOf(string name) => Library.Signatures[Library.IndexOf(name)].Polarity;
        if (rules.Find(rule => PolarityOf(rule.First) is { } first && PolarityOf(rule.Second) is { } second && first != second) is { } mixed)
        {
            throw new ArgumentException($"the rule '{mixed}' joins ions of both polarities, which never share a spectrum");
        }

        if (RuleContradictions.Find(rules) is [_, ..] contradictions)
        {
            throw new ArgumentException($"the rules contradict each other: {string.Join("; ", contradictions)}");
        }

        if (Options.Algorithm == SearchAlgorithm.Crawl && rules.Find(rule => rule.Kind != RuleKind.Ratio) is { } notConvex)
        {
            throw new ArgumentException($"Crawling needs a convex problem, and the rule '{notConvex}' breaks that; use DFS");
        }

        if (Options.Distance == Distance.Euclidean && rules.Find(rule => rule.Kind == RuleKind.Ratio) is { } ratio)
        {
            throw new ArgumentException($"a limit on a ratio, such as '{ratio}', needs the Manhattan distance");
        }
    }
}
