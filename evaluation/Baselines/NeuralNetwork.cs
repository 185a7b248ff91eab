using System.Numerics;
using Labeling.Common;

namespace Labeling.Evaluation;

/// <summary>One hidden layer of tanh units and a softmax, trained on the cross-entropy by stochastic gradient descent.</summary>
internal sealed class NeuralNetwork : IClassifier
{
    private const int Hidden = 4, Epochs = 60;
    private const float FirstRate = 0.1f, StartingSpread = 0.1f;

    private readonly TrainingTable table;

    // The four hidden units are the lanes of a Vector4, which is as wide on every processor.
    private readonly Vector4[] inputWeights, outputWeights;
    private readonly float[] outputBiases;
    private Vector4 hiddenBiases;

    public NeuralNetwork(TrainingTable table, int[] classes, int classCount, SeededRandom random)
    {
        this.table = table;
        inputWeights = RandomWeights(table.FeatureCount, random);
        outputWeights = RandomWeights(classCount, random);
        outputBiases = new float[classCount];

        int[] order = [.. Enumerable.Range(0, classes.Length)];
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            random.Shuffle<int>(order);
            foreach (int row in order)
            {
                Learn(table.ScaledRows[row], classes[row], FirstRate * (Epochs - epoch) / Epochs);
            }
        }
    }

    public int Classify(double[] features)
    {
        float[] chances = new float[outputBiases.Length];
        Forward(table.Scale(features), chances);
        return Array.IndexOf(chances, chances.Max());
    }

    private static Vector4[] RandomWeights(int count, SeededRandom random) =>
        [.. Enumerable.Range(0, count).Select(_ => StartingSpread * new Vector4([.. Enumerable.Range(0, Hidden).Select(_ => (float)random.NextNormal())]))];

    /// <summary>Fills in the chance of each class, and returns what the hidden units put out.</summary>
    private Vector4 Forward(float[] inputs, Span<float> chances)
    {
        var sums = hiddenBiases;
        for (int i = 0; i < inputs.Length; i++)
        {
            sums += inputWeights[i] * inputs[i];
        }

        var hidden = new Vector4(MathF.Tanh(sums.X), MathF.Tanh(sums.Y), MathF.Tanh(sums.Z), MathF.Tanh(sums.W));
        float largest = float.NegativeInfinity, total = 0;
        for (int c = 0; c < chances.Length; c++)
        {
            chances[c] = outputBiases[c] + Vector4.Dot(outputWeights[c], hidden);
            largest = Math.Max(largest, chances[c]);
        }

        foreach (ref float chance in chances)
        {
            total += chance = MathF.Exp(chance - largest);
        }

        foreach (ref float chance in chances)
        {
            chance /= total;
        }

        return hidden;
    }

    private void Learn(float[] inputs, int trueClass, float rate)
    {
        Span<float> chances = stackalloc float[outputBiases.Length];
        var hidden = Forward(inputs, chances);
        var blame = Vector4.Zero;
        for (int c = 0; c < chances.Length; c++)
        {
            float step = rate * (chances[c] - (c == trueClass ? 1 : 0));
            blame += step * outputWeights[c];
            outputWeights[c] -= step * hidden;
            outputBiases[c] -= step;
        }

        blame *= Vector4.One - hidden * hidden;
        hiddenBiases -= blame;
        for (int i = 0; i < inputs.Length; i++)
        {
            inputWeights[i] -= blame * inputs[i];
        }
    }
}
