using System.Runtime.ExceptionServices;

namespace Labeling.Engine;

/// <summary>Tells which neighbours in a stream are the two polarities of one particle.</summary>
internal static class Polarities
{
    public static Polarity Opposite(Polarity polarity) => polarity == Polarity.Positive ? Polarity.Negative : Polarity.Positive;

    public static bool ArePartners(Spectrum first, Spectrum second) => first.Polarity != second.Polarity && first.Id == second.Id;

    /// <summary>Each particle's spectra with their places: a spectrum joins the one just before it, if that is its partner and still alone.</summary>
    public static IEnumerable<(long Index, Spectrum First, Spectrum? Second)> Pair(IEnumerable<(long Index, Spectrum Spectrum)> spectra)
    {
        using var items = spectra.GetEnumerator();
        for (bool more = items.MoveNext(); more;)
        {
            var (index, first) = items.Current;
            ExceptionDispatchInfo? failure = null;
            try
            {
                more = items.MoveNext();
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // A fault in the next record must not cost the one that was read.
                (more, failure) = (false, ExceptionDispatchInfo.Capture(error));
            }

            bool paired = more && first.EarlierPartner is null && items.Current.Index == index + 1 && ArePartners(first, items.Current.Spectrum);
            yield return (index, first, paired ? items.Current.Spectrum : null);
            failure?.Throw();
            more = paired ? items.MoveNext() : more;
        }
    }
}
