namespace Labeling.Evaluation;

/// <summary>A trained model that gives one signature's range from the intensities of a spectrum.</summary>
internal interface IClassifier
{
    int Classify(double[] features);
}

/// <summary>The model of a signature that has the same range in every training spectrum.</summary>
internal sealed class ConstantClassifier(int range) : IClassifier
{
    public int Classify(double[] features) => range;
}
