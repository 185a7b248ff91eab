using Labeling.Engine;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>How the first label of each result compares with the ions that the particles really hold. All are means for a spectrum.</summary>
/// <param name="Setting">What was switched on.</param>
/// <param name="Wrong">Ions above range 0 in the first label that the particle does not hold at all.</param>
/// <param name="Missed">Ions whose true quantity lies above range 0 and that the first label leaves in it.</param>
/// <param name="Uncertain">Ions that the whole label set leaves uncertain.</param>
/// <param name="Incomplete">Results that met the work limit.</param>
internal sealed record TopLabelScore(string Setting, double Wrong, double Missed, double Uncertain, double Incomplete)
{
    /// <summary>All that these scores need of a result.</summary>
    public static LabelOptions Lean { get; } = new() { MaxLabels = 1, Ranges = false, Names = false };

    public static RealisticSpectrum[] Campaign(ExperimentSettings settings, SignatureLibrary ions, int particles, double noise = 0.05) =>
        [.. new RealisticCampaign(ions, new CampaignRecipe { Count = particles, Noise = noise }, settings.Seed).Spectra()];

    public static IEnumerable<LabeledSpectrum> Label(ExperimentSettings settings, SignatureLibrary library, LabelOptions options, IEnumerable<Spectrum> spectra)
    {
        using var labeler = new Labeler(library, options);
        foreach (var labeled in labeler.LabelAll(spectra, settings.Threads))
        {
            settings.Cancellation.ThrowIfCancellationRequested();
            yield return labeled;
        }
    }

    public static TopLabelScore Of(ExperimentSettings settings, string setting, SignatureLibrary library, LabelOptions options, RealisticSpectrum[] campaign)
    {
        settings.Step($"labeling: {setting}");
        double wrong = 0, missed = 0, uncertain = 0, incomplete = 0;
        foreach (var (index, _, result) in Label(settings, library, options, campaign.Select(spectrum => spectrum.Measured)))
        {
            var truth = campaign[index].Ions;
            string[] named = [.. result.Labels.Take(1).SelectMany(label => label.Levels).Select(ion => ion.Name)];
            wrong += named.Except(truth.Select(ion => ion.Name)).Count();
            missed += truth.Count(ion => ion.Quantity > options.Thresholds.Values[1] && !named.Contains(ion.Name));
            uncertain += result.Ions.Count(ion => ion.Presence == Presence.Uncertain);
            incomplete += result.Complete ? 0 : 1;
        }

        return new TopLabelScore(setting, wrong / campaign.Length, missed / campaign.Length, uncertain / campaign.Length, incomplete / campaign.Length);
    }

    /// <summary>Saves the scores as NAME.csv and returns a line for each.</summary>
    public static IReadOnlyList<string> Report(ExperimentSettings settings, string name, IReadOnlyList<TopLabelScore> scores)
    {
        StudyTable.Write(
            settings.PathOf(name + ".csv"),
            "setting,wrong_ions,missed_ions,uncertain_ions,incomplete",
            scores.Select(score => (object?[])[score.Setting, score.Wrong, score.Missed, score.Uncertain, score.Incomplete]));
        return [.. scores.Select(score => FormattableString.Invariant(
            $"{score.Setting}: {score.Wrong:F3} wrong and {score.Missed:F3} missed ions in the first label, {score.Uncertain:F2} uncertain, {score.Incomplete * 100:F1} % incomplete"))];
    }
}
