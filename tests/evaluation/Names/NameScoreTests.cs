using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Evaluation.Tests;

public sealed class NameScoreTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheFirstNameIsJudgedByItsAtoms()
    {
        var truth = KnownIons.Read(folder.Write("truth.csv", """
            id,polarity,mz,ion,share
            a,positive,43,C2H3O,0.2
            a,positive,43,C3H7,0.1
            a,positive,59,C3H9N,0.3
            a,positive,85,C7H|C6H13,0.1
            a,positive,90,?,0.2
            a,positive,91,C7H7,0.08
            a,positive,92,C7H8,0.02
            """), new ReadOptions());
        NamedPeak Peak(int mz, string name, double probability) => new(mz, 0.1, [new PeakIon(name, 0.1, probability)], "");
        var result = new LabelResult { Status = LabelStatus.Labeled, Peaks = [Peak(43, "C3H7+", 0.95), Peak(59, "N(CH3)3+", 0.9), Peak(85, "C6H13+", 0.5), Peak(90, "C7H6+", 1), Peak(92, "C7H8+", 1)] };
        var score = NameScore.Of([new LabeledSpectrum(0, new Spectrum("a", Polarity.Positive, [], []), result)], "r.jsonl", truth);

        Assert.Equal([(43.0, false), (59, true), (85, true), (91, false)], score.Verdicts.Select(verdict => (verdict.Position, verdict.Right)));
        Assert.Equal((0.5, 0.5, 0.5), (score.Right, score.ConfidentShare, score.ConfidentRight));
        Assert.Equal([(0.5, 1.0, 1), (0.925, 0.5, 2)], score.Calibration);
    }

    [Theory]
    [InlineData("id,polarity,mz,ion,share\na,positive,43,C2H3O,20\n", "line 2: share is '20'")]
    [InlineData("id,mz,ion\na,43,C2H3O\n", "no column 'share'")]
    [InlineData("id,mz,intensity\na,43,1\n", "this is no truth table")]
    public void ABadTruthIsRefused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => KnownIons.Read(folder.Write("t.csv", text), new ReadOptions())).Message, StringComparison.Ordinal);

    [SharedDataFact]
    public void UnseenStudiesAndCompoundsAreNamedWellAndHonestly()
    {
        var scores = ProfileStudy.CrossValidate(Known());

        Assert.InRange(scores[0].Score.Right, 0.85, 1);
        Assert.InRange(scores[1].Score.Right, 0.70, 1);
        Assert.All(scores, set => Assert.InRange(set.Score.ConfidentRight, 0.9, 1));
        Assert.All(scores, set => Assert.InRange(set.Score.ConfidentShare, 0.4, 1));
    }

    [SharedDataFact]
    public void ExactMassesNameNearlyEveryPeakOfACompoundWithNothingLearnt()
    {
        var library = new SignatureLibrary(BuiltInIons.Library.Signatures) { Substances = BuiltInSubstances.Over(BuiltInSubstances.ModelLabelled) };
        var setup = new LabelSetup(library, new LabelOptions { Source = IonSource.Electron, MassTolerance = MassTolerance.Parse("5mDa") });
        var (namer, score) = (new PeakNamer(setup), new NameScore());
        foreach (var item in KnownSpectra.Read(Repository.SharedData("truth/compounds"), new ReadOptions(), exact: true))
        {
            score.Add(item.Spectrum, namer.Name(item.Spectrum, null, setup.Resolve(item.Spectrum)).First.Peaks, item.Ions);
        }

        Assert.InRange(score.Right, 0.95, 1);
    }

    [Fact]
    public void FalseRivalsFallAsResolvingPowerRises()
    {
        var rows = ResolutionExperiment.Compare(new ExperimentSettings { OutputFolder = folder.Root, Threads = 1 }, 25);

        Assert.InRange(rows[0].Rivals, 1, 20);
        Assert.InRange(rows[^1].Rivals, 0, rows[0].Rivals / 10);
    }

    [SharedDataFact]
    public void TheBuiltInProfilesAreThoseThatTheKnownSpectraTeach()
    {
        static string Text(Substance substance) => $"{substance.Name} {substance.ElectronPrior} {YieldText.Of(substance)}";

        Assert.Equal(new ProfileLearner(Known()).Learn().Select(Text), BuiltInSubstances.Set.All.Except(BuiltInSubstances.ModelLabelled).Select(Text));
    }

    private static List<KnownSpectrum> Known() =>
        [.. KnownSpectra.Read(Repository.SharedData("truth/ams"), new ReadOptions()), .. KnownSpectra.Read(Repository.SharedData("truth/compounds"), new ReadOptions())];
}
