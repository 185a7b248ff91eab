namespace Labeling.Engine;

/// <summary>Finds, before any labeling, which signatures of a library can never be told apart.</summary>
public static class AmbiguityCheck
{
    /// <summary>A signature is paired with at most this many earlier ones, the nearest, so that a crowd does not give millions of pairs.</summary>
    private const int MostPairs = 20;

    /// <summary>The most matrix cells of one component, counted from each signature's first channel in use to its last.</summary>
    private const long MostCells = 100_000_000;

    /// <summary>One report for each polarity that has signatures, or a single one if no signature has a polarity.</summary>
    /// <exception cref="ArgumentException">Overlapping signatures span more than 100 million cells (signatures times channels).</exception>
    public static IReadOnlyList<LibraryAmbiguity> Of(SignatureLibrary library, AmbiguityOptions? options = null, CancellationToken cancellation = default)
    {
        Polarity?[] polarities = library.Signatures.All(signature => signature.Polarity is null) ? [null] : [Polarity.Positive, Polarity.Negative];
        return [.. polarities.Select(polarity => Of(library, polarity, options ?? new(), cancellation)).Where(report => report.Count > 0)];
    }

    private static LibraryAmbiguity Of(SignatureLibrary library, Polarity? polarity, AmbiguityOptions options, CancellationToken cancellation)
    {
        var signatures = library.Signatures.Where(signature => polarity is not { } sign || signature.AppliesTo(sign)).ToList();
        var (identical, near, relations) = (new List<IReadOnlyList<string>>(), new List<NearPair>(), new List<LinearRelation>());
        foreach (var component in OverlapComponent.Of(signatures))
        {
            if (component.Columns.Sum(column => (long)column.Width) > MostCells)
            {
                throw new ArgumentException($"{component.Signatures.Length} overlapping signatures on {component.RowCount} channels are too many to check; select fewer or use wider bins");
            }

            var sets = Compare(component.Signatures, options, near, cancellation);
            identical.AddRange(sets.Where(set => set.Count > 1).Select(set => set.ConvertAll(i => component.Signatures[i].Name)));
            relations.AddRange(Relations(component, sets, options.Tolerance, cancellation));
        }

        var groups = OverlapComponent.Linked([.. relations.OrderBy(relation => library.IndexOf(relation.Name))], NamesIn)
            .Select(tied => new DependentGroup([.. tied.SelectMany(NamesIn).Distinct().OrderBy(library.IndexOf)], [.. tied]));
        return new LibraryAmbiguity(polarity, signatures.Count, signatures.Count - relations.Count, identical, [.. near.OrderBy(pair => pair.Distance)], [.. groups]);
    }

    private static IEnumerable<string> NamesIn(LinearRelation relation) => relation.Terms.Select(term => term.Name).Append(relation.Name);

    /// <summary>Sorts the signatures into sets of identical ones, and adds the near pairs among the sets' first members.</summary>
    private static List<List<int>> Compare(Signature[] signatures, AmbiguityOptions options, List<NearPair> near, CancellationToken cancellation)
    {
        double limit = Math.Max(options.NearDistance, options.Tolerance);
        var sets = new List<List<int>>();
        var firsts = new List<(int Low, int High, Signature Signature)>();
        for (int i = 0; i < signatures.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var signature = signatures[i];
            var (low, high) = (signature.Channels[0], signature.Channels[^1]);
            var close = new List<(int Set, double Distance)>();
            for (int set = 0; set < firsts.Count; set++)
            {
                if (firsts[set].Low <= high && low <= firsts[set].High && PatternDistance.UpTo(limit, firsts[set].Signature, signature) is var distance && distance <= limit)
                {
                    close.Add((set, distance));
                }
            }

            close = [.. close.OrderBy(each => each.Distance).Take(MostPairs)];
            if (close is [var nearest, ..] && nearest.Distance <= options.Tolerance)
            {
                sets[nearest.Set].Add(i);
                continue;
            }

            near.AddRange(close.Select(each => new NearPair(firsts[each.Set].Signature.Name, signature.Name, each.Distance)));
            sets.Add([i]);
            firsts.Add((low, high, signature));
        }

        return sets;
    }

    /// <summary>A copy is tied to its original, which is what a reader expects, and only the originals compete for the basis.</summary>
    private static IEnumerable<LinearRelation> Relations(OverlapComponent component, List<List<int>> sets, double tolerance, CancellationToken cancellation)
    {
        double[] difference = new double[component.RowCount];
        var dependents = sets.SelectMany(set => set.Skip(1).Select(copy => (Id: copy, Terms: new List<(int Id, double Coefficient)> { (set[0], 1) })));
        int rank = SingularValueCount.Above(tolerance, component, cancellation);
        if (rank < sets.Count)
        {
            dependents = dependents.Concat(new PivotedBasis(sets.Select(set => (set[0], component.Columns[set[0]])), rank, cancellation).Dependents(tolerance));
        }

        foreach (var (id, terms) in dependents)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(difference);
            foreach (var (member, coefficient) in terms.Append((id, -1)))
            {
                var (rows, values) = component.Columns[member];
                for (int k = 0; k < rows.Length; k++)
                {
                    difference[rows[k]] += coefficient * values[k];
                }
            }

            var ordered = terms.OrderByDescending(term => Math.Abs(term.Coefficient)).ThenBy(term => term.Id);
            yield return new LinearRelation(
                component.Signatures[id].Name, [.. ordered.Select(term => new RelationTerm(component.Signatures[term.Id].Name, term.Coefficient))], difference.Sum(Math.Abs));
        }
    }
}
