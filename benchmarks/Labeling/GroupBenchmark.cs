using Labeling.Engine;
using Labeling.Generator;
using Labeling.LibraryDb;

namespace Labeling.Benchmarks;

internal sealed class GroupBenchmark() : Benchmark("groups", "generate-and-test, voting and the sampled choice, against labeling each spectrum and counting")
{
    public override void Run()
    {
        RealisticSpectrum[] positive =
            [.. new RealisticCampaign(BuiltInIons.Library, new CampaignRecipe { Count = 3000 }, 1).Spectra().Where(spectrum => spectrum.Measured.Polarity == Polarity.Positive)];
        Compare("mixed particles", [.. positive.Take(500).Select(spectrum => spectrum.Measured)], 0.01);
        Compare("one kind", [.. positive.Where(spectrum => spectrum.Kind == "biomass").Select(spectrum => spectrum.Measured)], 0.01);
        Compare("one kind, wide slack", [.. positive.Where(spectrum => spectrum.Kind == "biomass").Take(200).Select(spectrum => spectrum.Measured)], 0.04);
    }

    private static void Compare(string name, Spectrum[] spectra, double slack)
    {
        foreach (double support in (double[])[0.02, 0.2, 0.8])
        {
            var each = Time(GroupAlgorithm.LabelEach);
            var others = from algorithm in (GroupAlgorithm[])[GroupAlgorithm.GenerateAndTest, GroupAlgorithm.Voting, GroupAlgorithm.Auto]
                         let run = Time(algorithm)
                         let chose = algorithm == GroupAlgorithm.Auto ? $" ({run.Result.Algorithm})" : ""
                         let differs = run.Result.Labels.Select(label => label.Count).SequenceEqual(each.Result.Labels.Select(label => label.Count)) ? "" : " DIFFERENT"
                         select FormattableString.Invariant($"{algorithm}{chose} {each.Seconds / run.Seconds:F1}x{differs}");
            Console.WriteLine(FormattableString.Invariant(
                $"{name}, {spectra.Length} spectra, support {support}: {each.Result.Labels.Count} labels, {each.Seconds:F3} s by labeling each; speed of {string.Join(", ", others)}"));

            (GroupResult Result, double Seconds) Time(GroupAlgorithm algorithm)
            {
                GroupResult result = null!;
                var options = new GroupOptions { Support = support, Algorithm = algorithm, Labeling = new LabelOptions { Slack = slack }, WorkLimit = long.MaxValue };
                double seconds = Measure.Seconds(() => result = GroupLabeler.Find(BuiltInIons.Library, spectra, options), runs: 2);
                return (result, seconds);
            }
        }
    }
}
