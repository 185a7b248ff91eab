namespace Labeling.Decomposition;

/// <summary>The numbers of components among which to choose.</summary>
internal readonly record struct CountRange(int Least, int Most)
{
    public bool IsSingle => Least == Most;

    /// <summary>The range that was asked for, checked; or else from 1 to <paramref name="usual"/>, as far as the data allow. Known spectra count.</summary>
    public static CountRange Of(CountRange? asked, int usual, int known, int allowed, string reason)
    {
        FitOptions.RequireRank(Math.Max(asked?.Most ?? 0, known), allowed, reason);
        FitOptions.Within(asked?.Least ?? 1, 1, FitOptions.MaxComponents, "the number of components");
        FitOptions.Within(asked?.Most ?? 1, 1, FitOptions.MaxComponents, "the number of components");
        if (asked?.Most < known)
        {
            throw new ArgumentException($"there are {known} known spectra, and they count as components; expected {known} components or more");
        }

        return new(Math.Max(asked?.Least ?? 1, known), asked?.Most ?? Math.Min(Math.Min(known + usual, allowed), FitOptions.MaxComponents));
    }
}

/// <summary>What the evidence says of one number of components.</summary>
internal enum CountVerdict
{
    /// <summary>It predicts clearly better than any smaller number that is supported, and has no fault.</summary>
    Supported,

    /// <summary>It predicts the held-out data no better.</summary>
    NoGain,

    /// <summary>Its last component explains next to nothing beside the others.</summary>
    Slight,

    /// <summary>It splits one spectrum among components.</summary>
    Copies,

    /// <summary>The gain is small, and the starts find different components.</summary>
    Unsteady,
}

/// <summary>One number of components, fitted once for each fold.</summary>
/// <param name="Count">The number.</param>
/// <param name="HeldOutError">The error on the held-out data, as a share of that of one component.</param>
/// <param name="FitError">The same on the data that were fitted.</param>
/// <param name="Agreement">How well the starts agree on the component on which they agree least, from 0 to 1.</param>
/// <param name="ClosestPair">The highest cosine between two spectra.</param>
/// <param name="Verdict">What follows.</param>
/// <param name="Terms">The fit that is most like the others.</param>
internal sealed record CountTrial(int Count, double HeldOutError, double FitError, double Agreement, double ClosestPair, CountVerdict Verdict, Term[] Terms);

/// <summary>Why a fit has as many components as it has.</summary>
/// <param name="Trials">By rising count. The first is supported by definition.</param>
/// <param name="Most">The highest count that could have been tried.</param>
internal sealed record CountEvidence(IReadOnlyList<CountTrial> Trials, int Most)
{
    public CountTrial Chosen => Trials.Last(trial => trial.Verdict == CountVerdict.Supported);

    /// <summary>Fits the chosen count to all the data. If that fit has a fault, the count is struck off and the next lower one is taken.</summary>
    /// <remarks><paramref name="isUnsteady"/> is asked only where the starts did not agree.</remarks>
    public T Fit<T>(Func<CountTrial, T> fit, Func<T, bool> hasCopies, Func<T, bool>? isUnsteady = null)
        where T : MixtureFit
    {
        var (chosen, result) = (Chosen, fit(Chosen));
        CountVerdict? fault = chosen.Count == Trials[0].Count ? null : hasCopies(result) ? CountVerdict.Copies : chosen.Agreement < CountSearch.FullAgreement && isUnsteady?.Invoke(result) == true ? CountVerdict.Unsteady : null;
        return fault is { } verdict
            ? (this with { Trials = [.. Trials.Select(trial => trial == chosen ? trial with { Verdict = verdict } : trial)] }).Fit(fit, hasCopies, isUnsteady)
            : (T)((MixtureFit)result with { Evidence = this });
    }
}
