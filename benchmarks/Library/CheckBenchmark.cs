using Labeling.Engine;
using Labeling.LibraryDb;
using MathNet.Numerics.LinearAlgebra;

namespace Labeling.Benchmarks;

internal sealed class CheckBenchmark() : Benchmark("check", "library check on 5,000 signatures, against the singular values alone from a dense decomposition")
{
    private const int Count = 5000;

    public override void Run()
    {
        var ions = Ions(Count, heaviest: 500);
        Report("ions up to m/z 500", ions, compare: true);
        Report("ions up to m/z 5,000", Ions(Count, heaviest: 5000), compare: false);
        Report("fragment spectra of 60 peaks up to m/z 400", FragmentSpectra(), compare: true);

        var folder = Directory.CreateTempSubdirectory("ionlabel-check-");
        try
        {
            string path = LibraryDatabase.Create(Path.Combine(folder.FullName, "ions.db"), new LibraryContents(new SignatureCatalog(ions.Select(ion => new LibraryEntry(ion))))).Path;
            var cost = Measure.Command("library", "check", path);
            Console.WriteLine(FormattableString.Invariant($"the whole command on the first, from a database: {cost.Seconds:F2} s, {cost.PeakMegabytes:F0} MB"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Report(string what, List<Signature> signatures, bool compare)
    {
        var library = new SignatureLibrary(signatures);
        LibraryAmbiguity? found = null;
        double seconds = Measure.Seconds(() => found = AmbiguityCheck.Of(library)[0], runs: 1);
        Console.WriteLine(FormattableString.Invariant($"{what}: rank {found!.Rank} of {found.Count}, {found.Groups.Count} groups, {found.Near.Count} near pairs, {seconds:F2} s"));
        if (compare)
        {
            int rank = 0;
            double dense = Measure.Once(() => rank = DenseRank(signatures));
            Console.WriteLine(FormattableString.Invariant($"  dense: rank {rank}, {dense:F2} s, {dense / seconds:F1} times as long"));
        }
    }

    private static int DenseRank(List<Signature> signatures)
    {
        var matrix = Matrix<double>.Build.Dense(signatures.Count, signatures.Max(signature => signature.Channels[^1]) + 1);
        foreach (var (row, signature) in signatures.Index())
        {
            for (int i = 0; i < signature.Channels.Length; i++)
            {
                matrix[row, signature.Channels[i]] = signature.Abundances[i];
            }
        }

        return matrix.Svd(computeVectors: false).S.Count(value => value > new AmbiguityOptions().Tolerance);
    }

    /// <summary>Isotope patterns of random organic ions, a third of them with a salt-forming element.</summary>
    private static List<Signature> Ions(int count, int heaviest)
    {
        var random = new Random(1);
        string[] others = ["", "", "", "", "", "", "", "", "", "", "S", "Cl", "K", "Fe", "Br"];
        return [.. Enumerable.Range(0, int.MaxValue)
            .Select(_ => 1 + random.Next(heaviest / 14))
            .Select(carbon => FormattableString.Invariant($"C{carbon}H{1 + random.Next(2 * carbon)}O{1 + random.Next(6)}{(random.Next(2) == 0 ? "N" : "")}{others[random.Next(others.Length)]}+"))
            .Distinct()
            .Select(formula => Formula.Parse(formula).ToSignature())
            .Where(ion => ion.BaseChannel <= heaviest)
            .Take(count)];
    }

    /// <summary>The hard case: every signature overlaps every other, so sparsity saves little.</summary>
    private static List<Signature> FragmentSpectra()
    {
        var random = new Random(2);
        return [.. Enumerable.Range(0, Count).Select(i => new Signature(
            FormattableString.Invariant($"compound {i}"),
            null,
            [.. Enumerable.Range(0, 60).Select(_ => random.Next(12, 401))],
            [.. Enumerable.Range(0, 60).Select(_ => Math.Pow(random.NextDouble(), 4))]))];
    }
}
