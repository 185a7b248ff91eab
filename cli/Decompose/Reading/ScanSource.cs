using System.Numerics.Tensors;
using Labeling.Common;
using Labeling.Decomposition;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.Results;

namespace Labeling.Cli.Decompose;

/// <summary>One spectrum on its way into a series: binned peaks, or values on an axis of their own that may be negative.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Path">Its file.</param>
/// <param name="Sample">Which of the file's samples it belongs to, if the file has several: a place in a three-way array, or a name in a table.</param>
internal sealed record Scan(string Id, string Path, string? Sample)
{
    public Stamp Stamp { get; init; }

    public Spectrum? Peaks { get; init; }

    /// <summary>The lowest and highest channel that the file lists for <see cref="Peaks"/>, with or without signal.</summary>
    public (int First, int Last)? Listed { get; init; }

    public ReadOnlyMemory<double> Values { get; init; }

    public ChannelAxis? Axis { get; init; }
}

/// <summary>Reads the scans of one input, lazily.</summary>
/// <param name="unnamedAxis">What an axis measures if the file does not say. Wavenumbers also mean that a few long spectra are expected.</param>
/// <param name="transmittance">Whether values that are not peaks are transmittances, whatever their file says.</param>
internal sealed class ScanSource(AxisUnit? unnamedAxis, bool transmittance)
{
    /// <summary>No infrared spectrum has as few channels as this.</summary>
    private const int MostMixturesInColumns = 20;

    private bool Infrared => unnamedAxis == AxisUnit.Wavenumber;

    public IEnumerable<Scan> Read(string path, ReadOptions options)
    {
        if (RealPath.HasContent(path) && !StoredRun.IsDatabase(path))
        {
            string? format = Identify(path, out var unknown);
            if (format == "npy")
            {
                return ReadArray(path, options);
            }

            if (format is null or "table" && RowTable.TryRead(path, Infrared, options.Cancellation) is { } table)
            {
                return ReadRows(path, table, options);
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

    private static ChannelAxis AxisOf(string path, AxisUnit? unit, IEnumerable<double> positions, Polarity polarity)
    {
        try
        {
            return new ChannelAxis(unit, positions, polarity);
        }
        catch (InvalidDataException problem)
        {
            throw new InputException(path, null, problem.Message, problem);
        }
    }

    private static ChannelAxis CountedAxis(string path, int channels, ReadOptions options) =>
        AxisOf(path, options.FirstMz is null ? null : AxisUnit.MassToCharge, Enumerable.Range(0, channels).Select(i => (options.FirstMz ?? 1) + i), options.Polarity);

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
            if (double.IsInfinity(array.Data.Span[i]))
            {
                string sample = array.Shape.Count == 3 ? $"sample {i / channels / scans + 1}, " : "";
                throw new InputException(path, null, $"{sample}scan {i / channels % scans + 1}, channel {i % channels + 1} is {array.Data.Span[i]}; expected a finite number");
            }
        }

        var rows = Enumerable.Range(0, array.Data.Length / channels).Select(row => array.Data.Slice(row * channels, channels));
        if (array.Shape.Count == 2)
        {
            return ReadMatrix(path, [.. rows], options);
        }

        var axis = CountedAxis(path, channels, options);
        return rows.Select((row, i) => array.Shape.Count == 1
            ? new Scan(Path.GetFileNameWithoutExtension(path), path, null) { Axis = axis, Values = Additive(row) }
            : new Scan($"{i % scans + 1}", path, $"{i / scans + 1}") { Axis = axis, Values = Additive(row) });
    }

    /// <summary>Rows are spectra, unless they are too short to be infrared spectra and the columns are not.</summary>
    private IEnumerable<Scan> ReadMatrix(string path, List<ReadOnlyMemory<double>> rows, ReadOptions options)
    {
        int width = rows[0].Length;
        var axis = CountedAxis(path, width, options);
        if (Infrared && options.FirstMz is null && width <= MostMixturesInColumns && rows.Count > MostMixturesInColumns)
        {
            rows = [.. Enumerable.Range(0, width).Select(column => (ReadOnlyMemory<double>)rows.Select(row => row.Span[column]).ToArray())];
            bool hasAxis = width > 1 && RowTable.IsAxis(rows[0].ToArray());
            axis = hasAxis ? AxisOf(path, unnamedAxis, rows[0].ToArray(), options.Polarity) : CountedAxis(path, rows[0].Length, options);
            rows = hasAxis ? rows[1..] : rows;
            options.OnWarning?.Invoke($"{path}: {(hasAxis ? "the first column is taken as wavenumbers, and each further" : "the rows are too short for spectra, so each")} column is taken as a mixture");
        }
        else if (Infrared && rows.Count > width)
        {
            options.OnWarning?.Invoke($"{path}: this is read as {rows.Count} mixtures of {width} channels; if the mixtures are its columns, transpose it");
        }

        return rows.Select((row, i) => new Scan($"{i + 1}", path, null) { Axis = axis, Values = Additive(row) });
    }

    private IEnumerable<Scan> ReadRows(string path, RowTable table, ReadOptions options)
    {
        if (table.Wavenumbers is null)
        {
            if (options.FirstMz is null)
            {
                options.OnWarning?.Invoke($"{path}: there is neither a header nor an axis, so the table is read as an array; --first-mz makes its columns m/z");
            }

            return ReadMatrix(path, [.. table.Rows.Select(row => (ReadOnlyMemory<double>)row)], options);
        }

        options.OnWarning?.Invoke($"{path}: the header is taken as wavenumbers, and each row as a mixture; if it holds m/z, write headings such as mz23");
        var axis = AxisOf(path, AxisUnit.Wavenumber, table.Wavenumbers, options.Polarity);
        return table.Ids.Zip(table.Rows, (id, row) => new Scan(id, path, null) { Axis = axis, Values = Additive(row) });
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

        var unit = table.Unit ?? (options.FirstMz == table.Positions[0] ? AxisUnit.MassToCharge : table.AxisName.Length == 0 ? unnamedAxis : null);
        if (table.Unit is null)
        {
            RefuseDoubtfulHeader(path, table);
            options.OnWarning?.Invoke($"{path}: the first column is taken as the axis{(unit == AxisUnit.Wavenumber ? ", in wavenumbers" : "")}, and each further column as a spectrum");
        }

        var axis = AxisOf(path, unit, table.Positions, options.Polarity);
        return table.Columns.Select((column, i) => new Scan(table.Names[i], path, null) { Axis = axis, Values = Additive(column.ToArray()) });
    }

    private IEnumerable<Scan> ReadPeakLists(string path, ReadOptions options)
    {
        bool clipped = false, fragments = false;
        foreach (var peaks in RunAsInput.ReadPeakLists(path, options))
        {
            var scan = new Scan(peaks.Id, peaks.Path, peaks.Metadata.GetValueOrDefault("sample") is { } sample && sample != peaks.Id ? sample : null) { Stamp = new Stamp(peaks.RetentionSeconds, peaks.Particle?.Time) };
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

            yield return scan with
            {
                Peaks = peaks.ToSpectrum(Axis.UnitMass, options.Polarity),
                Listed = peaks.Positions.IsEmpty ? null : (Axis.UnitMass.ChannelOf(TensorPrimitives.Min(peaks.Positions)), Axis.UnitMass.ChannelOf(TensorPrimitives.Max(peaks.Positions))),
            };
        }
    }
}
