using System.Numerics.Tensors;
using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>One new scan or particle, shared out among fitted components.</summary>
/// <param name="Id">Its name in the input.</param>
/// <param name="Intensities">The intensity of each of <see cref="PlcaModel.ComponentIds"/>.</param>
/// <param name="OffAxis">The intensity on channels that the model does not have. With the others it adds up to the scan's positive signal.</param>
/// <param name="Misfit">The share of the signal that the components put elsewhere, from 0 to 1. A jump means something new has arrived.</param>
public sealed record ScanComposition(string Id, IReadOnlyList<double> Intensities, double OffAxis, double Misfit);

/// <summary>Fitted PLCA spectra, held fixed so that new scans can be split as they arrive. Immutable and thread-safe.</summary>
public sealed class PlcaModel
{
    private const int MaxIterations = 1000;
    private const double Tolerance = 1e-7;

    private readonly Matrix spectra;
    private readonly Lazy<Dictionary<int, int>> columnOfMass;

    internal PlcaModel(ChannelAxis axis, IEnumerable<(string Id, IReadOnlyList<double> Spectrum)> components, ActivationRule rule, double scanSparsity)
    {
        var all = components.ToList();
        (Axis, Rule, ScanSparsity) = (axis, rule, scanSparsity);
        ComponentIds = [.. all.Select(component => component.Id)];
        spectra = Matrix.Of(axis.Count, SparseProducts.Padded(all.Count), (m, k) => k < all.Count ? Math.Max(all[k].Spectrum[m], 1e-100) : 0);
        columnOfMass = new(IndexMasses);
    }

    /// <summary>The channels of the spectra.</summary>
    public ChannelAxis Axis { get; }

    /// <summary>The components, without the empty ones.</summary>
    public IReadOnlyList<string> ComponentIds { get; }

    internal ActivationRule Rule { get; }

    internal double ScanSparsity { get; }

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    /// <exception cref="Common.InputException">The file is damaged, is not a model, or has a newer format version.</exception>
    public static PlcaModel Load(string path) => PlcaModelFile.Read(path);

    /// <summary>Writes the model as JSON with a format version. The file appears whole or not at all.</summary>
    public void Save(string path) => PlcaModelFile.Write(this, path);

    /// <summary>Splits each spectrum of a series with the model's own channels. Negative intensities count as 0.</summary>
    /// <exception cref="InvalidDataException">The axes differ.</exception>
    public IEnumerable<ScanComposition> Apply(SpectrumSeries series)
    {
        if (!series.Axis.Matches(Axis))
        {
            throw new InvalidDataException($"the axes differ: the data have {series.Axis}, and the model has {Axis}; expected the same channels");
        }

        SpectrumSeries.RequireNoGaps([series]);
        var data = series.Entries.Clipped();
        return Enumerable.Range(0, data.Count).Select(t => Split(series.Ids[t], data[t].Columns, data[t].Values, 0));
    }

    /// <summary>
    /// Splits unit-mass spectra lazily. A model with both polarities joins the two spectra of a particle, so it may wait for the
    /// next spectrum before it answers; any other answers at once.
    /// </summary>
    /// <exception cref="InvalidDataException">The model's channels are not unit masses.</exception>
    public IEnumerable<ScanComposition> Apply(IEnumerable<Spectrum> scans)
    {
        var columnOf = columnOfMass.Value;
        var particles = Axis.PolarityOf(0) != Axis.PolarityOf(Axis.Count - 1) ? SeriesAssembly.Particles(scans) : scans.Select(scan => new[] { scan });
        return particles.Select(particle =>
        {
            var (columns, values, offAxis) = (new List<int>(), new List<double>(), 0.0);
            foreach (var scan in particle)
            {
                for (int i = 0; i < scan.Channels.Length; i++)
                {
                    if (columnOf.TryGetValue(SeriesAssembly.Key(scan.Channels[i], scan.Polarity), out int column))
                    {
                        columns.Add(column);
                        values.Add(scan.Intensities[i]);
                    }
                    else
                    {
                        offAxis += scan.Intensities[i];
                    }
                }
            }

            return Split(particle[0].Id, [.. columns], [.. values], offAxis);
        });
    }

    internal double[] SpectrumOf(int component) => spectra.Column(component);

    private Dictionary<int, int> IndexMasses()
    {
        var columnOf = new Dictionary<int, int>();
        foreach (var (column, position) in Axis.Positions.Index())
        {
            if (Axis.Unit != AxisUnit.MassToCharge || !columnOf.TryAdd(SeriesAssembly.Key(Engine.Axis.UnitMass.ChannelOf(position), Axis.PolarityOf(column)), column))
            {
                throw new InvalidDataException($"the axes differ: the data are unit-mass spectra, and the model has {Axis}; expected a model fitted on integer m/z");
            }
        }

        return columnOf;
    }

    private ScanComposition Split(string id, ReadOnlySpan<int> channels, ReadOnlySpan<double> values, double offAxis)
    {
        int count = ComponentIds.Count;
        if (values.IsEmpty)
        {
            return new ScanComposition(id, new double[count], offAxis, offAxis > 0 ? 1 : 0);
        }

        // The scan is scaled to sum 1, so that no intensity can overflow its ratio to a tiny fit.
        double total = TensorPrimitives.Sum(values);
        double[] scan = new double[values.Length], work = new double[values.Length], before = new double[spectra.Columns];
        TensorPrimitives.Divide(values, total, scan);
        Matrix shares = new(1, spectra.Columns), intensities = new(1, spectra.Columns);
        for (int i = 0; i == 0 || (i < MaxIterations && TensorPrimitives.Distance<double>(before, intensities.Values) > Tolerance); i++)
        {
            intensities.Values.CopyTo(before, 0);
            Activations.Update(shares, intensities, count, Rule, ScanSparsity);
            PlcaIteration.Apportion(channels, scan, shares.Values, spectra, work, intensities.Values);
        }

        SparseProducts.Dots(channels, intensities.Values, spectra, work);
        TensorPrimitives.Min<double>(work, scan, work);
        double misfit = Math.Clamp(1 - TensorPrimitives.Sum<double>(work) * total / (total + offAxis), 0, 1);
        return new ScanComposition(id, [.. intensities.Values.Take(count).Select(share => share > Activations.Trace ? share * total : 0)], offAxis, misfit);
    }
}
