using MathNet.Numerics;

namespace Labeling.Decomposition;

/// <summary>The Gamma posterior of the noise precision tau: one for all samples, or one for each.</summary>
internal sealed class NoisePrecision
{
    /// <summary>The rate of the prior, whose shape is 1: as good as flat. It is the value of the authors' implementation.</summary>
    private const double PriorRate = 1e-32;

    private readonly SampleSet data;
    private readonly bool shared;

    public NoisePrecision(SampleSet data, NoiseModel model, double squaredError)
    {
        this.data = data;
        shared = model == NoiseModel.Homoscedastic;
        Means = [.. data.Slices.Select(_ => data.Entries / Math.Max(squaredError, LeastVariance * data.Entries))];
    }

    /// <summary>
    /// The least noise variance, on data whose mean square is 1. Residuals are differences of sums of squares, so below it
    /// (noise-free data, a blank sample) rounding would steer the fit.
    /// </summary>
    private static double LeastVariance => 1e-8;

    /// <summary>The posterior mean for each sample.</summary>
    public double[] Means { get; }

    /// <summary>Updates the posterior, and returns the expected log-likelihood less the posterior's divergence from its prior.</summary>
    /// <param name="residuals">The expected squared residual of each sample.</param>
    public double Update(double[] residuals)
    {
        if (shared)
        {
            double term = Update(data.Entries, residuals.Sum(), out double mean);
            Array.Fill(Means, mean);
            return term;
        }

        double sum = 0;
        for (int k = 0; k < data.Count; k++)
        {
            sum += Update(data.Slices[k].Values.Length, residuals[k], out Means[k]);
        }

        return sum;
    }

    private static double Update(double entries, double residual, out double mean)
    {
        // Bounding the rate keeps this a maximum of the same ELBO, over a smaller set of posteriors.
        double shape = 1 + entries / 2, rate = Math.Max(PriorRate + residual / 2, LeastVariance * shape), digamma = SpecialFunctions.DiGamma(shape);
        mean = shape / rate;
        double divergence = (shape - 1) * digamma - SpecialFunctions.GammaLn(shape) + Math.Log(rate / PriorRate) + shape * (PriorRate - rate) / rate;
        return entries / 2 * (digamma - Math.Log(rate) - Math.Log(2 * Math.PI)) - mean * residual / 2 - divergence;
    }
}
