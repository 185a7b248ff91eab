using System.Numerics.Tensors;
using Labeling.Engine;
using static System.FormattableString;

namespace Labeling.Decomposition;

/// <summary>Spectra on one axis: the scans of a run, the particles of a campaign or a few mixtures. Only non-zero entries are stored. Immutable.</summary>
public sealed class SpectrumSeries
{
    /// <summary>Outside this range and its reciprocal, sums of squares of sums of squares would overflow or vanish.</summary>
    private const double LargestIntensity = 1e60;

    internal SpectrumSeries(ChannelAxis axis, SparseRows entries, IEnumerable<string>? ids, IEnumerable<int>? origins = null)
    {
        Axis = axis;
        Entries = entries;
        Origins = [.. origins ?? Enumerable.Range(0, entries.Rows)];
        Ids = Array.AsReadOnly<string>([.. ids ?? Enumerable.Range(1, entries.Rows).Select(row => Invariant($"{row}"))]);
        if (Ids.Count != entries.Rows)
        {
            throw new ArgumentException($"there are {Ids.Count} ids for {entries.Rows} spectra; expected one for each");
        }
    }

    /// <summary>The channels.</summary>
    public ChannelAxis Axis { get; }

    /// <summary>The name of each spectrum.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>Where each spectrum stood in its input, counted from 0. It skips a place wherever two polarities were joined.</summary>
    public IReadOnlyList<int> Origins { get; }

    /// <summary>The number of spectra.</summary>
    public int Count => Entries.Rows;

    internal SparseRows Entries { get; }

    /// <summary>Takes a matrix, one spectrum after another. Negative intensities are kept.</summary>
    /// <param name="values">A whole number of spectra, each with a value for every channel.</param>
    /// <param name="axis">The channels.</param>
    /// <param name="ids">A name for each spectrum; by default they are numbered from 1.</param>
    /// <exception cref="InvalidDataException">A value is not finite, or the values do not fill whole spectra.</exception>
    public static SpectrumSeries FromRows(ReadOnlySpan<double> values, ChannelAxis axis, IEnumerable<string>? ids = null)
    {
        int channels = axis.Count;
        if (values.Length % channels != 0)
        {
            throw new InvalidDataException($"{values.Length} values do not fill whole spectra of {channels} channels");
        }

        var builder = new SparseRows.Builder();
        for (int row = 0; row < values.Length / channels; row++)
        {
            for (int column = 0; column < channels; column++)
            {
                double value = values[row * channels + column];
                builder.Add(column, double.IsFinite(value)
                    ? value
                    : throw new InvalidDataException(Invariant($"spectrum {row + 1} has {value} in channel {column + 1}; expected a finite number")));
            }

            builder.EndRow();
        }

        return new SpectrumSeries(axis, builder.Build(channels), ids);
    }

    /// <summary>
    /// Takes binned spectra. Two in a row with one id and opposite polarities are one particle and become one spectrum. Where both
    /// polarities occur, negative ions get negative m/z.
    /// </summary>
    /// <param name="spectra">The spectra, in order of time.</param>
    /// <param name="binning">The axis that they were binned on; by default unit mass.</param>
    /// <exception cref="InvalidDataException">No spectrum has any signal.</exception>
    public static SpectrumSeries FromSpectra(IEnumerable<Spectrum> spectra, Axis? binning = null) => FromRuns([spectra], binning)[0];

    /// <summary>Does what <see cref="FromSpectra"/> does for several runs, and gives them all one axis.</summary>
    public static IReadOnlyList<SpectrumSeries> FromRuns(IEnumerable<IEnumerable<Spectrum>> runs, Axis? binning = null) =>
        SeriesAssembly.Assemble(runs, binning ?? Engine.Axis.UnitMass);

    /// <summary>Puts series with the same channels one after another.</summary>
    /// <exception cref="InvalidDataException">Their axes differ.</exception>
    public static SpectrumSeries Concatenate(IReadOnlyList<SpectrumSeries> parts)
    {
        RequireOneAxis(parts);
        var builder = new SparseRows.Builder();
        foreach (var entries in parts.Select(part => part.Entries))
        {
            for (int row = 0; row < entries.Rows; row++)
            {
                for (int i = 0; i < entries.ColumnsOf(row).Length; i++)
                {
                    builder.Add(entries.ColumnsOf(row)[i], entries.ValuesOf(row)[i]);
                }

                builder.EndRow();
            }
        }

        return new SpectrumSeries(parts[0].Axis, builder.Build(parts[0].Axis.Count), parts.SelectMany(part => part.Ids));
    }

    /// <summary>The intensity of one spectrum on every channel.</summary>
    public double[] Row(int index)
    {
        var row = new double[Axis.Count];
        var columns = Entries.ColumnsOf(index);
        for (int i = 0; i < columns.Length; i++)
        {
            row[columns[i]] = Entries.ValuesOf(index)[i];
        }

        return row;
    }

    internal static void RequireOneAxis(IReadOnlyList<SpectrumSeries> parts)
    {
        if (parts.Count == 0)
        {
            throw new InvalidDataException("there are no spectra; expected at least one");
        }

        for (int k = 1; k < parts.Count; k++)
        {
            if (!parts[k].Axis.Matches(parts[0].Axis))
            {
                throw new InvalidDataException($"the axes differ: sample {k + 1} has {parts[k].Axis}, and the first has {parts[0].Axis}; expected the same channels");
            }
        }
    }

    /// <summary>Refuses data that hold nothing to fit, or that are too large or small to compute with.</summary>
    internal static void RequireSignal(IEnumerable<SpectrumSeries> parts, bool positive)
    {
        var filled = parts.Select(part => part.Entries).Where(entries => !entries.AllValues.IsEmpty).ToList();
        if (filled.Count == 0)
        {
            throw new InvalidDataException("all intensities are zero; expected some signal");
        }

        double largest = filled.Max(entries => Math.Abs(TensorPrimitives.MaxMagnitude(entries.AllValues)));
        if (largest is > LargestIntensity or < 1 / LargestIntensity)
        {
            throw new InvalidDataException(Invariant($"the largest intensity is {largest:G3}; expected between 1e-60 and 1e60"));
        }

        if (positive && filled.Max(entries => TensorPrimitives.Max(entries.AllValues)) < 1 / LargestIntensity)
        {
            throw new InvalidDataException("no intensity is above zero; expected some positive signal");
        }
    }

    /// <summary>Refuses data that would not fit in memory with their zeros written out.</summary>
    internal static void RequireDenseFits(IReadOnlyList<SpectrumSeries> parts)
    {
        const long MaxEntries = 100_000_000;
        long entries = parts.Sum(part => (long)part.Count * part.Axis.Count);
        if (entries > MaxEntries)
        {
            throw new InvalidDataException(Invariant($"the data have {entries:N0} entries, zeros included; expected at most {MaxEntries:N0}"));
        }
    }
}
