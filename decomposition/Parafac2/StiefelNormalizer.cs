namespace Labeling.Decomposition;

/// <summary>
/// The normaliser 0F1(J/2; diag(z)²/4) of the matrix von Mises-Fisher distribution, by the calibrated Laplace approximation of
/// Butler and Wood, rearranged so that nothing cancels for large z. The first argument is J/2: with J, the means come out too small.
/// </summary>
internal static class StiefelNormalizer
{
    /// <summary>Returns the logarithm L and fills in its gradient, which holds the singular values of the distribution's mean.</summary>
    /// <param name="scans">J, the length of the orthonormal columns.</param>
    /// <param name="z">The singular values of the distribution's parameter.</param>
    /// <param name="gradient">dL/dz, each between 0 and 1.</param>
    public static double Evaluate(int scans, ReadOnlySpan<double> z, Span<double> gradient)
    {
        double v = scans / 2.0, log = 0;
        Span<double> q = stackalloc double[z.Length], y = stackalloc double[z.Length], u = stackalloc double[z.Length];
        for (int m = 0; m < z.Length; m++)
        {
            q[m] = Math.Sqrt(z[m] * z[m] + v * v);
            y[m] = z[m] / (q[m] + v);
            u[m] = 2 * v / (q[m] + v);
            log += v * Math.Log(u[m]) + z[m] * y[m];
        }

        for (int m = 0; m < z.Length; m++)
        {
            double sum = 0;
            for (int n = 0; n < z.Length; n++)
            {
                double r = u[m] + u[n] - u[m] * u[n];
                sum += (m == n ? 2 : 1) * y[n] * y[n] / r;
                log -= n >= m ? Math.Log(r) / 2 : 0;
            }

            gradient[m] = Math.Min(y[m] + y[m] * v / (q[m] * (q[m] + v)) * sum, 1);
        }

        return log;
    }
}
