using Labeling.Common;
using Labeling.Engine;
using Labeling.Generator;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

/// <summary>One campaign with ions withheld.</summary>
/// <param name="Withheld">Each withheld ion, with the cosine of the find that is nearest to it.</param>
/// <param name="False">The finds that are not the nearest, within a cosine of 0.95, to any withheld ion.</param>
/// <param name="ErrorBefore">The mean best error with the library alone.</param>
/// <param name="ErrorAfter">The same with all finds added.</param>
internal sealed record DiscoveryTrial(IReadOnlyList<(string Name, double Cosine)> Withheld, int False, double ErrorBefore, double ErrorAfter)
{
    public const double LeastCosine = 0.95;

    public int Found => Withheld.Count(ion => ion.Cosine >= LeastCosine);
}

internal sealed class DiscoveryExperiment() : Experiment("discovery", "How many of ten ions withheld from the library discover finds in realistic particles.")
{
    private const int WithheldCount = 10;
    private const double LeastFrequency = 0.02;

    /// <summary>Ten ions drawn from those in at least 2 % of the particles.</summary>
    /// <param name="campaign">The particles.</param>
    /// <param name="distinct">Whether to leave out ions that another built-in one already matches at a cosine of 0.95.</param>
    /// <param name="random">Draws them.</param>
    internal static string[] Draw(RealisticSpectrum[] campaign, bool distinct, SeededRandom random)
    {
        string[] common =
        [
            .. campaign.SelectMany(spectrum => spectrum.Ions).CountBy(ion => ion.Name)
                .Where(ion => ion.Value >= LeastFrequency * campaign.Length / 2 && !(distinct && HasTwin(Ion(ion.Key)))).Select(ion => ion.Key),
        ];
        random.Shuffle<string>(common);
        return [.. common.Take(WithheldCount)];
    }

    internal static DiscoveryTrial Try(ExperimentSettings settings, RealisticSpectrum[] campaign, string[] withheld)
    {
        var known = new SignatureLibrary(BuiltInIons.Library.Signatures.Where(ion => !withheld.Contains(ion.Name)));
        Spectrum[] spectra = Array.ConvertAll(campaign, spectrum => spectrum.Measured);
        var options = new DiscoveryOptions { Threads = settings.Threads, Cancellation = settings.Cancellation };
        Signature[] finds = [.. IonDiscovery.Find(known, spectra, options).Select(find => find.Signature)];

        // A find stands for one ion only, so a second find of the same ion counts as false.
        var spare = finds.ToList();
        var matches = Array.ConvertAll(withheld, name =>
        {
            var nearest = spare.MaxBy(find => Cosine(find, Ion(name)));
            double cosine = nearest is null ? 0 : Cosine(nearest, Ion(name));
            spare.RemoveAll(find => find == nearest && cosine >= DiscoveryTrial.LeastCosine);
            return (name, cosine);
        });
        return new DiscoveryTrial(matches, spare.Count, MeanError(known), MeanError(new SignatureLibrary([.. known.Signatures, .. finds])));

        double MeanError(SignatureLibrary library) =>
            TopLabelScore.Label(settings, library, TopLabelScore.Lean with { Slack = 0 }, spectra).Average(labeled => labeled.Result.BestError.GetValueOrDefault());
    }

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var trials = settings.Repeats.SelectMany(Trials).ToList();
        StudyTable.Write(settings.PathOf("discovery.csv"), "withheld,found,false,error_before,error_after,ions,not_found,seed", trials.Select(row => (object?[])
        [
            row.Pool, row.Trial.Found, row.Trial.False, row.Trial.ErrorBefore, row.Trial.ErrorAfter, string.Join(' ', row.Trial.Withheld.Select(ion => ion.Name)),
            string.Join(' ', row.Trial.Withheld.Where(ion => ion.Cosine < DiscoveryTrial.LeastCosine).Select(ion => ion.Name)), row.Seed,
        ]));
        int seeds = settings.Repeats.Count();
        return [.. trials.GroupBy(row => row.Pool, row => row.Trial).Select(pool => FormattableString.Invariant(
            $"withholding {pool.Key}, over {seeds} seeds: {pool.Average(trial => trial.Found):F1} found ({pool.Min(trial => trial.Found)} to {pool.Max(trial => trial.Found)}), {pool.Average(trial => trial.False):F1} false (most {pool.Max(trial => trial.False)}), mean best error {pool.Average(trial => trial.ErrorBefore):F4} before and {pool.Average(trial => trial.ErrorAfter):F4} after"))];
    }

    /// <summary>The trials on the campaign of one seed.</summary>
    private static IEnumerable<(int Seed, string Pool, DiscoveryTrial Trial)> Trials(ExperimentSettings settings)
    {
        var campaign = TopLabelScore.Campaign(settings, BuiltInIons.Library, settings.Quick ? 300 : 5000);
        (string Pool, string[] Withheld)[] cases =
        [
            ("nothing", []),
            .. from distinct in (bool[])[true, false]
               from draw in Enumerable.Range(0, settings.Quick ? 1 : 2)
               select (distinct ? "distinct ions" : "any ions", Draw(campaign, distinct, new SeededRandom(settings.Seed, ~draw))),
        ];
        foreach (var (pool, withheld) in cases)
        {
            settings.Step($"seed {settings.Seed}, withholding {pool}");
            yield return (settings.Seed, pool, Try(settings, campaign, withheld));
        }
    }

    private static Signature Ion(string name) => BuiltInIons.Catalog.Get(name).Signature;

    private static double Cosine(Signature first, Signature second) => first.Polarity == second.Polarity ? FormulaMatcher.Cosine(first, second) : 0;

    private static bool HasTwin(Signature ion) => BuiltInIons.Library.Signatures.Any(other => other.Name != ion.Name && Cosine(ion, other) >= DiscoveryTrial.LeastCosine);
}
