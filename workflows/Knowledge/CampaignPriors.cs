using Labeling.Engine;

namespace Labeling.Workflows;

/// <summary>A library and options adapted to a campaign, with no truth: the priors of ions, and the priors and profiles of substances.</summary>
public sealed class CampaignPriors
{
    private CampaignPriors(SignatureLibrary library, LabelOptions options, PriorLearner learner)
    {
        (Library, Priors, Spectra) = (library, [.. learner.Priors()], learner.Spectra);
        Options = options with { Knowledge = new DomainKnowledge(Priors, options.Knowledge.Rules) };
    }

    /// <summary>The library with its substances adapted.</summary>
    public SignatureLibrary Library { get; }

    /// <summary>The options with the learnt priors in place of any they had.</summary>
    public LabelOptions Options { get; }

    internal KeyValuePair<string, double>[] Priors { get; }

    internal long Spectra { get; }

    /// <summary>Labels all the spectra once, keeping only tallies.</summary>
    public static CampaignPriors Learn(SignatureLibrary library, LabelOptions options, IEnumerable<Spectrum> spectra, int threads = 1)
    {
        using var labeler = new Labeler(library, options with { Names = true, Ranges = true, Ions = null, Ranking = Ranking.Error, CheckUniqueness = false, MaxLabels = new LabelOptions().MaxLabels });
        var learner = new PriorLearner(library);
        var substances = new SubstanceLearner(library, options.Source);
        foreach (var labeled in labeler.LabelAll(spectra, threads))
        {
            learner.Add(labeled);
            substances.Add(labeled);
        }

        return new CampaignPriors(new SignatureLibrary(library.Signatures, library.Axis) { Substances = substances.Substances(), Formulas = library.Formulas }, options, learner);
    }
}
