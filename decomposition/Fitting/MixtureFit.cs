namespace Labeling.Decomposition;

/// <summary>Why a fit stopped.</summary>
public enum StopReason
{
    /// <summary>An iteration changed the fit by less than the tolerance.</summary>
    Converged,

    /// <summary>The iteration limit was reached while the fit was still changing.</summary>
    IterationLimit,

    /// <summary>The method does not iterate.</summary>
    Solved,
}

/// <summary>What a component stands for.</summary>
public enum ComponentKind
{
    /// <summary>It carries signal.</summary>
    Active,

    /// <summary>The background of a PLCA fit.</summary>
    Background,

    /// <summary>A surplus component that carries next to no signal. Its spectrum means nothing.</summary>
    Empty,

    /// <summary>Ions that several compounds of a PLCA fit have in common, such as those of a derivatising agent. It rises and falls with them.</summary>
    Shared,
}

/// <summary>One term of a decomposition: spectrum i of the data is about the sum over components of Profile[i] times Spectrum.</summary>
/// <param name="Id">"component_1" and so on.</param>
/// <param name="Kind">What it stands for.</param>
/// <param name="Spectrum">A value for each channel.</param>
/// <param name="Profile">A value for each scan, particle or mixture, in the units of the data.</param>
/// <param name="Share">Its part of the fitted signal, from 0 to 1.</param>
public sealed record Component(string Id, ComponentKind Kind, IReadOnlyList<double> Spectrum, IReadOnlyList<double> Profile, double Share)
{
    /// <summary>The mean cosine between its spectrum and its counterpart in fits to resampled data; null if there were none.</summary>
    internal double? Stability { get; init; }

    /// <summary>The name of the known spectrum that it was held to, if any.</summary>
    internal string? KnownAs { get; init; }

    /// <summary>The larger component with which it makes up one compound, if any.</summary>
    internal string? PartOf { get; init; }

    /// <summary>Describes terms, of which the known ones come first, by falling share. One with no signal to speak of is empty.</summary>
    internal static Component[] Of(IReadOnlyList<Term> terms, IReadOnlyList<KnownSpectrum> known)
    {
        const double EmptyShare = 1e-4;
        double[] sizes = [.. terms.Select(term => term.Spectrum.Sum(Math.Abs) * term.Profile.Sum())];
        double total = Math.Max(sizes.Sum(), double.Epsilon);
        return [.. Enumerable.Range(0, terms.Count).OrderByDescending(k => sizes[k]).Select((k, index) =>
            new Component(IdOf(index), sizes[k] / total > EmptyShare ? ComponentKind.Active : ComponentKind.Empty, terms[k].Spectrum, terms[k].Profile, sizes[k] / total)
            {
                KnownAs = known.ElementAtOrDefault(k)?.Name,
            })];
    }

    internal static string IdOf(int index) => FormattableString.Invariant($"component_{index + 1}");
}

/// <summary>How far a fit has come. It may be reported from several threads.</summary>
/// <param name="Iterations">The iterations done so far, over all starts.</param>
/// <param name="Fraction">The share of the work, from 0 to 1. It jumps when a start converges early.</param>
public readonly record struct FitProgress(long Iterations, double Fraction);

/// <summary>How the start that was kept ended.</summary>
/// <param name="Reason">Why it stopped.</param>
/// <param name="Iterations">How many iterations it took.</param>
/// <param name="Start">Which start it was, counted from 1.</param>
/// <param name="Starts">How many starts were tried.</param>
public readonly record struct Convergence(StopReason Reason, int Iterations, int Start, int Starts);

/// <summary>What every decomposition gives.</summary>
public abstract record MixtureFit
{
    private protected MixtureFit()
    {
    }

    /// <summary>The channels of the components' spectra.</summary>
    public required ChannelAxis Axis { get; init; }

    /// <summary>As many components as were asked for, the empty ones last.</summary>
    public required IReadOnlyList<Component> Components { get; init; }

    /// <summary>100 (1 - |X - fit|² / |X|²), without centring. A good fit does not prove that the components are the true ones.</summary>
    public required double R2 { get; init; }

    /// <summary>How the fit ended.</summary>
    public required Convergence Convergence { get; init; }

    /// <summary>How the number of components was chosen; null if it was not.</summary>
    internal CountEvidence? Evidence { get; init; }

    internal IEnumerable<Component> Filled => Components.Where(component => component.Kind != ComponentKind.Empty);
}
