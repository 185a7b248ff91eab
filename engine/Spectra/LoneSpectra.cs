namespace Labeling.Engine;

/// <summary>
/// Spectra whose partners do not lie beside them, as when each polarity has its own file. Of those with one id and time, the k-th
/// positive and the k-th negative belong together.
/// </summary>
/// <typeparam name="T">What stands for a spectrum.</typeparam>
internal sealed class LoneSpectra<T>
    where T : class
{
    private readonly Dictionary<(string, DateTime?, Polarity), Queue<T>> waiting = [];

    public void Add(string id, DateTime? time, Polarity polarity, T spectrum) =>
        (waiting.TryGetValue((id, time, polarity), out var queue) ? queue : waiting[(id, time, polarity)] = new(1)).Enqueue(spectrum);

    /// <summary>Takes out the earliest that waits with this id, time and polarity, passing over those that have been paired since.</summary>
    public T? Take(string id, DateTime? time, Polarity polarity, Func<T, bool>? isAlone = null)
    {
        while (waiting.TryGetValue((id, time, polarity), out var queue))
        {
            var found = queue.Dequeue();
            _ = queue.Count == 0 && waiting.Remove((id, time, polarity));
            if (isAlone?.Invoke(found) != false)
            {
                return found;
            }
        }

        return null;
    }

    public void Clear() => waiting.Clear();
}
