using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>
/// What <see cref="Parafac2"/> found. Each spectrum has unit length and a positive sum. A profile runs through the scans of all
/// samples in turn, and a share is a part of the components' sums of squares. Only the non-negative model keeps values from going below 0.
/// </summary>
public sealed record Parafac2Fit : MixtureFit
{
    /// <summary>A probabilistic component with less than this share has been switched off.</summary>
    private const double PrunedShare = 1e-6;

    /// <summary>Two components whose scans all have this cosine are one spectrum, however a non-negative fit has shared out its peaks.</summary>
    private const double Indistinct = 0.998;

    /// <summary>For each component, its amount in each sample: the length of its profile there, negative if that sums to less than 0.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Amounts { get; init; }

    /// <summary>
    /// The core consistency in percent; for a probabilistic model, that of the direct fit. Near 100 supports the rank; a low or
    /// negative value means too many components. Null where it is not defined, as with more components than samples.
    /// </summary>
    public double? CoreConsistency { get; init; }

    /// <summary>The evidence lower bound on data scaled to a root mean square of 1; null for the direct fit. Compare it only within one model and data set.</summary>
    public double? Elbo => ElboTrace.Count > 0 ? ElboTrace[^1] : null;

    /// <summary>The ELBO after each sweep; empty for the direct fit.</summary>
    public IReadOnlyList<double> ElboTrace { get; init; } = [];

    /// <summary>The standard deviation of the noise in each sample, in the units of the data; empty for the direct fit.</summary>
    public IReadOnlyList<double> NoiseLevels { get; init; } = [];

    /// <summary>The ranks that it was chosen from, if it was.</summary>
    internal IReadOnlyList<RankTrial>? Ranks { get; init; }

    /// <summary>
    /// The components whose spectrum is a copy or a blend of those of larger ones. Where noise grows with the signal or peaks shift
    /// more freely than the model allows, surplus components split the compounds among them and are not switched off.
    /// </summary>
    internal List<string> Repeats()
    {
        var ordered = Filled.OrderBy(component => component.KnownAs is null).ToList();
        var terms = ordered.ConvertAll(component => new Term([.. component.Spectrum], [.. component.Profile]));
        bool signed = terms.Exists(term => term.Spectrum.Min() < 0 || term.Profile.Min() < 0);
        var hidden = Enumerable.Range(0, signed ? 0 : terms.Count).Where(m => terms.Take(m)
            .Select(larger => Likeness.AsObserved(larger, terms[m])).Any(pair => Likeness.Cosine(pair.First, pair.Second) >= Indistinct));
        return [.. Likeness.Blends(terms.Select(term => term.Spectrum)).Union(hidden).Order().Where(m => ordered[m].KnownAs is null).Select(m => ordered[m].Id)];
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

        return Of(data, factors.A, profiles, 100 * (1 - error / data.Entries), []);
    }

    /// <param name="data">The samples.</param>
    /// <param name="spectra">A row for each component, the known ones first.</param>
    /// <param name="profiles">For each sample, a row for each component.</param>
    /// <param name="r2">How well they fit.</param>
    /// <param name="known">The spectra that were held fixed.</param>
    internal static Parafac2Fit Of(SampleSet data, Matrix spectra, IReadOnlyList<Matrix> profiles, double r2, IReadOnlyList<KnownSpectrum> known)
    {
        var terms = Enumerable.Range(0, spectra.Rows).Select(m =>
        {
            double[] spectrum = spectra[m].ToArray();
            double sign = spectrum.Sum() < 0 ? -1 : 1, scale = sign * Matrix.Normalize(spectrum) * data.Unit;
            double[][] bySample = [.. profiles.Select(profile => profile[m].ToArray().Select(value => value * scale).ToArray())];
            double[] amounts = [.. bySample.Select(profile => Math.CopySign(TensorPrimitives.Norm<double>(profile), profile.Sum()))];
            TensorPrimitives.Multiply(spectrum, sign, spectrum);
            return (Spectrum: spectrum, Profile: bySample.SelectMany(profile => profile).ToArray(), Amounts: amounts, Size: amounts.Sum(a => a * a), known.ElementAtOrDefault(m)?.Name);
        }).OrderByDescending(term => term.Size).ToList();

        // Against the data and not the other components, since all of them may have vanished.
        double least = PrunedShare * data.Entries * data.Unit * data.Unit, total = terms.Sum(term => term.Size);
        return new Parafac2Fit
        {
            Axis = data.Axis,
            Components = [.. terms.Select((term, m) => term.Size > least
                ? new Component(Component.IdOf(m), ComponentKind.Active, term.Spectrum, term.Profile, term.Size / total) { KnownAs = term.Name }
                : new Component(Component.IdOf(m), ComponentKind.Empty, new double[term.Spectrum.Length], new double[term.Profile.Length], 0) { KnownAs = term.Name })],
            Amounts = [.. terms.Select(term => term.Size > least ? term.Amounts : new double[data.Count])],
            R2 = r2,
            Convergence = default,
        };
    }
}
