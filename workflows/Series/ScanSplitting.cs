using Labeling.Decomposition;
using Labeling.Engine;

namespace Labeling.Workflows;

/// <summary>Applies a fitted model to scans as they are read.</summary>
internal static class ScanSplitting
{
    /// <summary>Peak lists go to the model in unbroken stretches, so that it can join the polarities of a particle.</summary>
    public static IEnumerable<ScanComposition> Split(PlcaModel model, IEnumerable<Scan> scans)
    {
        using var cursor = scans.GetEnumerator();
        bool more = cursor.MoveNext();
        while (more)
        {
            if (cursor.Current is { Axis: { } axis } row)
            {
                yield return model.Apply(SpectrumSeries.FromRows(row.Values.Span, axis, [row.Id])).Single();
                more = cursor.MoveNext();
                continue;
            }

            foreach (var composition in model.Apply(Peaks()))
            {
                yield return composition;
            }
        }

        IEnumerable<Spectrum> Peaks()
        {
            for (; more && cursor.Current.Peaks is { } peaks; more = cursor.MoveNext())
            {
                yield return peaks;
            }
        }
    }
}
