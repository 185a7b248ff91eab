using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition;

/// <summary>How alike components are, within one fit and between two.</summary>
internal static class Likeness
{
    /// <summary>Two spectra with this cosine are one compound that a fit has split.</summary>
    public const double Copy = 0.97;

    /// <summary>A component is in the scans where it has this share of its highest level.</summary>
    public const double Faint = 0.1;

    /// <summary>With their common ions set apart, the spectra of two compounds have little left in common.</summary>
    private const double CopyBesideShared = 0.8;

    /// <summary>A spectrum with this cosine to a blend of others adds nothing to them.</summary>
    private const double Blend = 0.99;

    /// <summary>0 if either is zero.</summary>
    public static double Cosine(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        TensorPrimitives.Norm(first) * TensorPrimitives.Norm(second) is > 0 and var lengths ? Math.Min(TensorPrimitives.Dot(first, second) / lengths, 1) : 0;

    /// <summary>
    /// The spectra of two components as far apart as the data show them. A fit may hand a splinter only the peaks that change, and
    /// it then looks like a compound of its own, though no scan differs much from any other.
    /// </summary>
    public static (double[] First, double[] Second) AsObserved(Term first, Term second)
    {
        double firstSum = first.Spectrum.Sum(), secondSum = second.Spectrum.Sum();
        var scans = first.Profile.Zip(second.Profile, (a, b) => (Total: a * firstSum + b * secondSum, First: a * firstSum, Second: b * secondSum)).ToList();
        double leastFirst = Faint * scans.Max(scan => scan.First), leastSecond = Faint * scans.Max(scan => scan.Second);
        double[] shares = [.. scans.Where(scan => scan.First > leastFirst || scan.Second > leastSecond).Select(scan => scan.Second / scan.Total)];
        double[] Mixed(double share) => [.. first.Spectrum.Zip(second.Spectrum, (a, b) => (1 - share) * a / firstSum + share * b / secondSum)];
        return (Mixed(shares.DefaultIfEmpty(0).Min()), Mixed(shares.DefaultIfEmpty(1).Max()));
    }

    /// <summary>Whether the spectra have much in common and the pair comes and goes. A trace over a lasting background changes the scans as little as a splinter does.</summary>
    public static bool MayBeSplit(Term first, Term second)
    {
        double firstSum = first.Spectrum.Sum(), secondSum = second.Spectrum.Sum();
        double[] totals = [.. first.Profile.Zip(second.Profile, (a, b) => a * firstSum + b * secondSum)];
        return Cosine(first.Spectrum, second.Spectrum) >= 0.5 && totals.Percentile(10) < totals.Average() / 2;
    }

    /// <summary>The highest cosine between two spectra, leaving out pairs among the first <paramref name="known"/>.</summary>
    public static double ClosestPair(IReadOnlyList<Term> terms, int known, bool asObserved) => terms.Skip(known)
        .SelectMany((term, k) => terms.Take(known + k).Select(other => asObserved && MayBeSplit(term, other) ? AsObserved(term, other) : (First: term.Spectrum, Second: other.Spectrum)))
        .Select(pair => Cosine(pair.First, pair.Second)).DefaultIfEmpty().Max();

    /// <summary>Whether a component is empty, or a copy of another. Two known spectra may be as alike as they please.</summary>
    public static bool HasCopies(MixtureFit fit) => fit.Components.Any(component => component is { Kind: ComponentKind.Empty, KnownAs: null }) || ClosestPair(
        [.. fit.Components.OrderBy(component => component.KnownAs is null).Select(component => new Term([.. component.Spectrum], [.. component.Profile]))],
        fit.Components.Count(component => component.KnownAs is not null),
        asObserved: fit is PlcaFit) >= (fit.Components.Any(component => component.Kind == ComponentKind.Shared) ? CopyBesideShared : Copy);

    /// <summary>The places of the spectra that are copies or blends of earlier ones.</summary>
    public static List<int> Blends(IEnumerable<IReadOnlyList<double>> spectra)
    {
        var (basis, blends) = (new List<double[]>(), new List<int>());
        foreach (var (place, spectrum) in spectra.Index())
        {
            double[] rest = [.. spectrum];
            Matrix.Normalize(rest);
            basis.ForEach(known => TensorPrimitives.MultiplyAdd<double>(known, -TensorPrimitives.Dot<double>(known, rest), rest, rest));
            if (Matrix.Normalize(rest) < Math.Sqrt(1 - Blend * Blend))
            {
                blends.Add(place);
            }
            else
            {
                basis.Add(rest);
            }
        }

        return blends;
    }

    /// <summary>Pairs the items one to one, the most alike first, and gives each of the first list its likeness; 0 if it is left over.</summary>
    public static double[] Match<T>(IReadOnlyList<T> first, IReadOnlyList<T> second, Func<T, T, double> likeness)
    {
        var (result, paired, taken) = (new double[first.Count], new bool[first.Count], new bool[second.Count]);
        var pairs = first.SelectMany((one, i) => second.Select((other, j) => (i, j, Value: likeness(one, other))));
        foreach (var (i, j, value) in pairs.OrderByDescending(pair => pair.Value).Where(pair => !paired[pair.i] && !taken[pair.j]))
        {
            (result[i], paired[i], taken[j]) = (value, true, true);
        }

        return result;
    }
}
