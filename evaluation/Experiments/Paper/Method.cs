using Labeling.Engine;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>A way to label a generated set, under the name that tables and legends give it.</summary>
internal abstract record Method(string Name)
{
    public static LpMethod FixedBound { get; } = new("LP, bound 0.01", new LabelOptions { ErrorBound = PaperDataSets.ErrorBound, MaxLabels = int.MaxValue, Ranges = false, Names = false });

    public static LpMethod AutomaticBound { get; } = new("LP, automatic", FixedBound.Options with { ErrorBound = null });

    public static ClassifierMethod Tree { get; } = new("Decision tree", ClassifierKind.DecisionTree);

    /// <summary>What every figure on quality compares.</summary>
    public static IReadOnlyList<Method> Compared { get; } = [FixedBound, AutomaticBound, Tree];

    /// <summary>Gets ready to label a set. What it gives takes a spectrum's place in the set, on any thread.</summary>
    public abstract (Func<int, LabelResult> Label, IDisposable? Owner) Prepare(SignatureLibrary library, SyntheticSpectrum[] spectra, ExperimentSettings settings);
}

internal sealed record LpMethod(string Name, LabelOptions Options) : Method(Name)
{
    public override (Func<int, LabelResult> Label, IDisposable? Owner) Prepare(SignatureLibrary library, SyntheticSpectrum[] spectra, ExperimentSettings settings)
    {
        var labeler = new Labeler(library, Options);
        return (index => labeler.Label(spectra[index].Measured), labeler);
    }
}

internal sealed record ClassifierMethod(string Name, ClassifierKind Kind) : Method(Name)
{
    public override (Func<int, LabelResult> Label, IDisposable? Owner) Prepare(SignatureLibrary library, SyntheticSpectrum[] spectra, ExperimentSettings settings)
    {
        var options = new BaselineOptions { Classifier = Kind, Seed = settings.Seed, Threads = settings.Threads, Cancellation = settings.Cancellation };
        var results = new CrossValidation(library, Array.ConvertAll(spectra, spectrum => (spectrum.Measured, spectrum.Known)), options).Results;
        return (index => results[index], null);
    }
}
