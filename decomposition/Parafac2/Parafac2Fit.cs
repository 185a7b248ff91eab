using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>
/// What <see cref="Parafac2"/> found. Each spectrum has unit length and a positive sum. A profile runs through the scans of all
/// samples in turn, and a share is a part of the components' sums of squares. Nothing forces values to be positive.
/// </summary>
public sealed record Parafac2Fit : MixtureFit
{
    /// <summary>A probabilistic component with less than this share has been switched off.</summary>
    private const double PrunedShare = 1e-6;

    /// <summary>A spectrum with this cosine to a blend of others adds nothing to them.</summary>
    private const double RepeatCosine = 0.99;

    /// <summary>For each component, its amount in each sample: the length of its profile there, negative if that sums to less than 0.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Amounts { get; init; }

    /// <summary>
    /// The core consistency of the direct fit, also for a probabilistic model, in percent. Near 100 supports the rank; a low or
    /// negative value means too many components. Null where it is not defined, as with more components than samples.
    /// </summary>
    public double? CoreConsistency { get; init; }

    /// <summary>The evidence lower bound on data scaled to a root mean square of 1; null for the direct fit. Compare it only within one model and data set.</summary>
    public double? Elbo => ElboTrace.Count > 0 ? ElboTrace[^1] : null;

    /// <summary>The ELBO after each sweep; empty for the direct fit.</summary>
    public IReadOnlyList<double> ElboTrace { get; init; } = [];

    /// <summary>The standard deviation of the noise in each sample, in the units of the data; empty for the direct fit.</summary>
    public IReadOnlyList<double> NoiseLevels { get; init; } = [];

    /// <summary>
    /// The components whose spectrum is a copy or a blend of those of larger ones. Where noise grows with the signal or peaks shift
    /// more freely than the model allows, surplus components split the compounds among them and are not switched off.
    /// </summary>
    internal List<string> Repeats()
    {
        var (basis, repeats) = (new List<double[]>(), new List<string>());
        foreach (var component in Components.Where(component => component.Kind != ComponentKind.Empty))
        {
            double[] rest = [.. component.Spectrum];
            basis.ForEach(known => TensorPrimitives.MultiplyAdd<double>(known, -TensorPrimitives.Dot<double>(known, rest), rest, rest));
            if (Matrix.Normalize(rest) < Math.Sqrt(1 - RepeatCosine * RepeatCosine))
            {
                repeats.Add(component.Id);
            }
            else
            {
                basis.Add(rest);
            }
        }

        return repeats;
    }

    /// <summary>Fixes the order, scale and signs, which the model leaves open.</summary>
    internal static Parafac2Fit Of(SampleSet data, Factors factors)
    {
        Matrix[] profiles = [.. Enumerable.Range(0, data.Count).Select(k => factors.Profiles(k).Clone())];
        double error = 0;
        foreach (var (slice, profile) in data.Slices.Zip(profiles))
        {
            var residual = slice.Clone();
            residual.Scale(-1);
            residual.AddProduct(profile.Transposed(), factors.A);
            error += residual.SumOfSquares();
        }

        var terms = Enumerable.Range(0, factors.Rank).Select(m =>
        {
            double[] spectrum = factors.A[m].ToArray();
            double sign = spectrum.Sum() < 0 ? -1 : 1, scale = sign * Matrix.Normalize(spectrum) * data.Unit;
            double[][] bySample = [.. profiles.Select(profile => profile[m].ToArray().Select(value => value * scale).ToArray())];
            double[] amounts = [.. bySample.Select(profile => Math.CopySign(TensorPrimitives.Norm<double>(profile), profile.Sum()))];
            return (Spectrum: spectrum.Select(value => value * sign).ToArray(), Profile: bySample.SelectMany(profile => profile).ToArray(), Amounts: amounts, Size: amounts.Sum(a => a * a));
        }).OrderByDescending(term => term.Size).ToList();

        // Against the data and not the other components, since all of them may have vanished.
        double least = PrunedShare * data.Entries * data.Unit * data.Unit, total = terms.Sum(term => term.Size);
        return new Parafac2Fit
        {
            Axis = data.Axis,
            Components = [.. terms.Select((term, m) => term.Size > least
                ? new Component(Component.IdOf(m), ComponentKind.Active, term.Spectrum, term.Profile, term.Size / total)
                : new Component(Component.IdOf(m), ComponentKind.Empty, new double[term.Spectrum.Length], new double[term.Profile.Length], 0))],
            Amounts = [.. terms.Select(term => term.Size > least ? term.Amounts : new double[data.Count])],
            R2 = 100 * (1 - error / data.Entries),
            Convergence = default,
        };
    }
}
