using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>
/// Sends components through the labeling engine and names them. The engine explains any spectrum with some mixture, however badly,
/// so a compound's name is given only if its own spectrum resembles the component, and ions are taken from the names of its peaks.
/// </summary>
public static class ComponentLabeler
{
    private const double GoodCosine = 0.9, FairCosine = 0.8, ClearLead = 0.02;

    private const int MatchesListed = 3;

    /// <summary>Labels each component. An empty one gets the status <see cref="LabelStatus.Empty"/>.</summary>
    /// <param name="fit">Components on an axis of m/z or wavenumbers.</param>
    /// <param name="library">Ions, or spectra of compounds, which are compared only over the range that was measured.</param>
    /// <param name="options">The settings of the labeling engine.</param>
    /// <param name="ignoredPositions">Channels to leave out of both sides, such as those of a derivatising agent that were zeroed in the data.</param>
    /// <param name="cancellation">Checked before each component.</param>
    /// <exception cref="ArgumentException">The library's axis has another unit.</exception>
    public static IReadOnlyList<LabeledComponent> Label(
        MixtureFit fit, SignatureLibrary library, LabelOptions? options = null, IEnumerable<double>? ignoredPositions = null, CancellationToken cancellation = default)
    {
        var common = new CommonChannels(fit.Axis, library, ignoredPositions ?? []);
        using var labeler = new Labeler(common.Library, options);
        var labeled = new List<LabeledComponent>();
        long index = 0;
        foreach (var component in fit.Components)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = component.Kind == ComponentKind.Empty ? new double[fit.Axis.Count] : WholeSpectrum(component, fit);
            var spectra = common.Polarities.Select(polarity => (index++, common.ToSpectrum(component.Id, values, polarity)));
            var result = new LabeledComponent
            {
                Component = component,
                Results = [.. labeler.LabelAll(spectra, threads: 1)],
                ClippedShare = values.Sum(value => Math.Max(-value, 0)) / Math.Max(values.Sum(Math.Abs), double.Epsilon),
            };
            result = result.Results.All(part => part.Spectrum.IsEmpty) ? result : Name(result, common);
            labeled.Add(component is { KnownAs: { } known, Kind: not ComponentKind.Empty } ? result with { Name = known, Quality = MatchQuality.Good } : result);
        }

        return labeled.ConvertAll(label => label.Name is null ? AfterItsLike(label, labeled) : label);
    }

    /// <summary>The intensity of each name in each scan or mixture, summed over all channels. Components with one name add up.</summary>
    public static IReadOnlyList<NamedProfile> ProfilesByName(IEnumerable<LabeledComponent> components) =>
    [
        .. components.Where(labeled => labeled.Name is not null).GroupBy(labeled => labeled.Name!, labeled => labeled.Component).Select(group =>
        {
            var parts = group.Select(component => (component.Profile, Total: component.Spectrum.Sum())).ToList();
            return new NamedProfile(group.Key, [.. parts[0].Profile.Select((_, scan) => parts.Sum(part => part.Profile[scan] * part.Total))]);
        }),
    ];

    /// <summary>Checks what <see cref="Label"/> would, so that a long fit need not be run in vain.</summary>
    /// <exception cref="ArgumentException">The library cannot label components on this axis.</exception>
    internal static void RequireSameUnit(ChannelAxis axis, SignatureLibrary library)
    {
        if (axis.Unit != library.Axis.Unit)
        {
            throw new ArgumentException(axis.Unit is { } unit
                ? $"the data are in {NameOf(unit)} and the library is in {NameOf(library.Axis.Unit)}; expected a library of the same kind"
                : "the channels have no m/z or wavenumber, so they cannot be labeled");
        }

        static string NameOf(AxisUnit unit) => unit == AxisUnit.Wavenumber ? "wavenumbers" : "m/z";
    }

    /// <summary>The spectrum of the compound that a component is part of: the sum of its parts, by their amounts.</summary>
    private static IReadOnlyList<double> WholeSpectrum(Component component, MixtureFit fit)
    {
        var parts = fit.Components.Where(other => (other.PartOf ?? other.Id) == (component.PartOf ?? component.Id)).Select(part => (part.Spectrum, Amount: part.Profile.Sum())).ToList();
        return parts.Count == 1 ? component.Spectrum : [.. component.Spectrum.Select((_, i) => parts.Sum(part => part.Amount * part.Spectrum[i]) / parts.Sum(part => part.Amount))];
    }

    /// <summary>A component that just misses a compound, but is much like one that has its name, belongs to that compound's amount.</summary>
    private static LabeledComponent AfterItsLike(LabeledComponent label, List<LabeledComponent> all) =>
        all.Find(other => other.Name is not null && label.Matches is [var own, ..] && other.Matches is [var theirs, ..] && own.Name == theirs.Name
            && Likeness.Cosine([.. label.Component.Spectrum], [.. other.Component.Spectrum]) >= GoodCosine) is { } like
            ? label with { Name = like.Name, Quality = MatchQuality.Ambiguous }
            : label;

    private static LabeledComponent Name(LabeledComponent component, CommonChannels common)
    {
        bool ofCompounds = 2 * common.IsCompound.Count(isCompound => isCompound) > common.IsCompound.Length;
        var byCompound = NameCompound(component, common, amongIons: !ofCompounds);
        return ofCompounds || byCompound.Name is not null ? byCompound : NameIons(component, common);
    }

    /// <summary>Among ions only the compounds compete, and the engine has no say: single ions fit any spectrum better than a compound does.</summary>
    private static LabeledComponent NameCompound(LabeledComponent component, CommonChannels common, bool amongIons)
    {
        var (_, spectrum, result) = component.Results.MaxBy(part => part.Spectrum.Total)!;
        var ranked = common.Library.Signatures
            .Where((signature, i) => signature.AppliesTo(spectrum.Polarity) && (common.IsCompound[i] || !amongIons))
            .Select(signature => (signature.Name, Comparison: Compare([spectrum], [(spectrum.Polarity, signature, 1)])))
            .OrderByDescending(entry => entry.Comparison.Cosine)
            .Take(MatchesListed)
            .ToList();
        if (ranked is not [var best, ..])
        {
            return component;
        }

        string? rival = ranked.Count > 1 && best.Comparison.Cosine - ranked[1].Comparison.Cosine < ClearLead ? ranked[1].Name
            : !amongIons && result.Ions is [{ Quantity: > 0 } leader, ..] && leader.Name != best.Name ? leader.Name
            : null;
        return Judged(component, rival is null ? best.Name : $"{best.Name} or {rival}", best.Comparison, rival is not null, common) with
        {
            Matches = [.. ranked.Select(entry => new LibraryMatch(entry.Name, entry.Comparison.Cosine, result.Ions.FirstOrDefault(ion => ion.Name == entry.Name).Quantity))],
        };
    }

    private static LabeledComponent NameIons(LabeledComponent component, CommonChannels common)
    {
        double total = component.Results.Sum(part => part.Spectrum.Total);
        var ions = component.Results
            .SelectMany(part => part.Result.Ions.Select(ion => (part.Spectrum.Polarity, Ion: ion, Share: ion.Quantity * part.Spectrum.Total / total)))
            .OrderByDescending(entry => entry.Share)
            .ToList();
        var comparison = Compare(
            [.. component.Results.Select(part => part.Spectrum)],
            ions.Select(entry => (entry.Polarity, common.Library.Signatures[common.Library.IndexOf(entry.Ion.Name)], entry.Share)));

        return IonNames.Name(component) with { Cosine = comparison.Cosine, Reference = common.ToDataAxis(comparison.Reference) };
    }

    private static LabeledComponent Judged(LabeledComponent component, string name, Comparison comparison, bool rivalled, CommonChannels common) => component with
    {
        Name = comparison.Cosine >= FairCosine ? name : null,
        Cosine = comparison.Cosine,
        Reference = common.ToDataAxis(comparison.Reference),
        Quality = comparison.Cosine < FairCosine ? MatchQuality.None
            : rivalled ? MatchQuality.Ambiguous
            : comparison.Cosine < GoodCosine ? MatchQuality.Fair
            : MatchQuality.Good,
    };

    private static Comparison Compare(Spectrum[] measured, IEnumerable<(Polarity Polarity, Signature Signature, double Weight)> mixture)
    {
        var reference = new Dictionary<(Polarity, int), double>();
        foreach (var (polarity, signature, weight) in mixture)
        {
            for (int i = 0; i < signature.Channels.Length; i++)
            {
                reference[(polarity, signature.Channels[i])] = reference.GetValueOrDefault((polarity, signature.Channels[i])) + weight * signature.Abundances[i];
            }
        }

        double dot = 0, squares = 0, referenceSquares = reference.Values.Sum(value => value * value);
        foreach (var spectrum in measured)
        {
            for (int i = 0; i < spectrum.Channels.Length; i++)
            {
                dot += spectrum.Intensities[i] * reference.GetValueOrDefault((spectrum.Polarity, spectrum.Channels[i]));
                squares += spectrum.Intensities[i] * spectrum.Intensities[i];
            }
        }

        return dot > 0
            ? new Comparison(Math.Min(dot / Math.Sqrt(squares * referenceSquares), 1), reference.ToDictionary(peak => peak.Key, peak => peak.Value * dot / referenceSquares))
            : new Comparison(0, []);
    }

    /// <summary>A cosine, and the reference scaled to fit the measured spectrum by least squares.</summary>
    private sealed record Comparison(double Cosine, Dictionary<(Polarity, int), double> Reference);
}
