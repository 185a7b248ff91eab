using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;

namespace Labeling.Cli.Decompose;

/// <summary>One spectrum on its way into a series: binned peaks, or values on an axis of their own that may be negative.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Path">Its file.</param>
/// <param name="Sample">Its place in a three-way array, if it comes from one.</param>
internal sealed record Scan(string Id, string Path, int? Sample)
{
    public Stamp Stamp { get; init; }

    public Spectrum? Peaks { get; init; }

    public ReadOnlyMemory<double> Values { get; init; }

    public Decomposition.ChannelAxis? Axis { get; init; }
}

/// <summary>Reads the scans of one input, lazily.</summary>
/// <param name="unnamedAxis">What the first column of a table measures if its heading does not say.</param>
/// <param name="transmittance">Whether values that are not peaks are transmittances, whatever their file says.</param>
internal sealed class ScanSource(AxisUnit? unnamedAxis, bool transmittance)
{
    public IEnumerable<Scan> Read(string path, ReadOptions options)
    {
        // A pipe has no length, and can be opened only once.
        if (File.Exists(path) && new FileInfo(RealPath.Of(path)).Length > 0)
        {
            string? format = Identify(path, out var unknown);
            if (format == "npy")
            {
                return ReadArray(path, options);
            }

            if (format is null)
            {
                return ReadColumns(path, options, unknown!);
            }
        }

        return ReadPeakLists(path, options);
    }

    private static string? Identify(string path, out InputException? unknown)
    {
        unknown = null;
        try
        {
            return SpectrumFile.Identify(path);
        }
        catch (InputException problem)
        {
            unknown = problem;
            return null;
        }
    }

    private static Decomposition.ChannelAxis AxisOf(string path, AxisUnit? unit, IEnumerable<double> positions, Polarity polarity)
    {
        try
        {
            return new Decomposition.ChannelAxis(unit, positions, polarity);
        }
        catch (InvalidDataException problem)
        {
            throw new InputException(path, null, problem.Message, problem);
        }
    }

    /// <summary>A first row of data whose axis cell is spoiled passes for a header, and an axis further right for a spectrum.</summary>
    private static void RefuseDoubtfulHeader(string path, ColumnTable table)
    {
        if (table.Names.FirstOrDefault(name => name.AsSpan().ContainsAny('.', ',') && double.TryParse(name, out _)) is { } number)
        {
            throw new InputException(path, null, $"the row that begins '{table.AxisName}', '{number}' is neither data nor a header; expected a number, mz or wavenumber in its first cell");
        }

        if (table.Names.FirstOrDefault(name => name.ToUpperInvariant() is "MZ" or "M/Z" || name.StartsWith("wavenumber", StringComparison.OrdinalIgnoreCase)) is { } axis)
        {
            throw new InputException(path, null, $"'{axis}' is not the first column; expected the axis first, then a column for each spectrum");
        }
    }

    private ReadOnlyMemory<double> Additive(ReadOnlyMemory<double> values) =>
        transmittance ? new PeakList("", values.Span, values.Span) { IsTransmittance = true }.AdditiveIntensities() : values;

    private IEnumerable<Scan> ReadArray(string path, ReadOptions options)
    {
        var array = NpyArray.Read(path);
        if (array.Shape.Count is < 1 or > 3 || array.Data.IsEmpty)
        {
            throw new InputException(path, null, $"the array has shape ({string.Join(", ", array.Shape)}); expected scans x channels, or samples x scans x channels");
        }

        int channels = array.Shape[^1], scans = array.Shape.Count > 1 ? array.Shape[^2] : 1;
        for (int i = 0; i < array.Data.Length; i++)
        {
            if (!double.IsFinite(array.Data.Span[i]))
            {
                string sample = array.Shape.Count == 3 ? $"sample {i / channels / scans + 1}, " : "";
                throw new InputException(path, null, $"{sample}scan {i / channels % scans + 1}, channel {i % channels + 1} is {array.Data.Span[i]}; expected a finite number");
            }
        }

        var axis = AxisOf(path, options.FirstMz is null ? null : AxisUnit.MassToCharge, Enumerable.Range(0, channels).Select(i => (options.FirstMz ?? 1) + i), options.Polarity);
        for (int row = 0; row < array.Data.Length / channels; row++)
        {
            string id = array.Shape.Count == 1 ? Path.GetFileNameWithoutExtension(path) : $"{row % scans + 1}";
            yield return new Scan(id, path, array.Shape.Count == 3 ? row / scans + 1 : null) { Axis = axis, Values = Additive(array.Data.Slice(row * channels, channels)) };
        }
    }

    /// <summary>A table whose axis has no known heading is no file of spectra to the other commands, but it can still be decomposed.</summary>
    private IEnumerable<Scan> ReadColumns(string path, ReadOptions options, InputException unknownFormat)
    {
        ColumnTable table;
        try
        {
            table = ColumnTable.Read(path, options);
        }
        catch (InputException problem) when (problem.Line is null)
        {
            throw unknownFormat;
        }

        var unit = table.Unit ?? (table.AxisName.Length == 0 ? unnamedAxis : null);
        if (table.Unit is null)
        {
            RefuseDoubtfulHeader(path, table);
            options.OnWarning?.Invoke($"{path}: the first column is taken as the axis{(unit is null ? "" : ", in wavenumbers")}, and each further column as a spectrum");
        }

        var axis = AxisOf(path, unit, table.Positions, options.Polarity);
        return table.Columns.Select((column, i) => new Scan(table.Names[i], path, null) { Axis = axis, Values = Additive(column.ToArray()) });
    }

    private IEnumerable<Scan> ReadPeakLists(string path, ReadOptions options)
    {
        bool clipped = false, fragments = false;
        foreach (var peaks in SpectrumFile.ReadPeakLists(path, options))
        {
            var scan = new Scan(peaks.Id, peaks.Path, null) { Stamp = new Stamp(peaks.RetentionSeconds, peaks.Particle?.Time) };
            if (peaks.Unit == AxisUnit.Wavenumber && peaks.ForeignUnit is null)
            {
                var values = peaks.IsTransmittance ? peaks.AdditiveIntensities() : Additive(peaks.Intensities.ToArray());
                yield return scan with { Axis = AxisOf(peaks.Path, AxisUnit.Wavenumber, peaks.Positions.ToArray(), options.Polarity), Values = values };
                continue;
            }

            if (peaks.HasNegativeValues && !clipped)
            {
                clipped = true;
                options.OnWarning?.Invoke($"{peaks.Path}: there are negative values; a channel that ends below 0 counts as 0");
            }

            if (peaks.RetentionSeconds is not null && peaks.Metadata.ContainsKey("precursor_mz") && !fragments)
            {
                fragments = true;
                options.OnWarning?.Invoke($"{peaks.Path}: there are fragment spectra, which are decomposed like any other scan");
            }

            yield return scan with { Peaks = peaks.ToSpectrum(Axis.UnitMass, options.Polarity) };
        }
    }
}
