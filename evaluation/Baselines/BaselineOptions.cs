using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>The classifiers that section 7.1 of the paper compares labeling with.</summary>
public enum ClassifierKind
{
    /// <summary>A C4.5 decision tree, with gain ratio and pessimistic pruning.</summary>
    DecisionTree,

    /// <summary>Naive Bayes with normal distributions.</summary>
    NaiveBayes,

    /// <summary>A tree with one test.</summary>
    DecisionStump,

    /// <summary>A network with one hidden layer of four units.</summary>
    NeuralNetwork,
}

/// <summary>The settings of a <see cref="CrossValidation"/>.</summary>
public sealed record BaselineOptions
{
    /// <summary>What is trained for each signature.</summary>
    public ClassifierKind Classifier { get; init; }

    /// <summary>Into how many parts the spectra are dealt. Each part is labeled by classifiers trained on the others.</summary>
    public int Folds { get; init => field = value >= 2 ? value : throw new ArgumentException($"the number of folds is {value}; expected 2 or more"); } = 5;

    /// <summary>Cuts the true quantities into the classes.</summary>
    public Thresholds Thresholds { get; init; } = Thresholds.Default;

    /// <summary>Decides the folds, and the starting weights of a network.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many threads to use. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stops training with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}
