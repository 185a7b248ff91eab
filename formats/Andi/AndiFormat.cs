namespace Labeling.Formats;

/// <summary>ANDI-MS (ASTM E2077): the points of all scans in two long netCDF variables, with an index into them.</summary>
internal sealed class AndiFormat : ISpectrumFormat
{
    /// <summary>netCDF fills what was never written with about 9.97e36.</summary>
    private const double Unwritten = 9.9e36;

    private const int ScansAtOnce = 4096;

    public string Name => "andi";

    public bool Recognises(InputFile file) => file.Head is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..];

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var data = new NetCdfFile(file);
        string expected = data["ordinate_values"] is null ? "ANDI mass spectra" : "ANDI mass spectra, not a chromatogram";
        NetCdfFile.Variable Needed(string name) => data[name] ?? throw file.Error(null, $"the netCDF file has no variable '{name}'; expected {expected}");
        var (masses, intensities, starts) = (Needed("mass_values"), Needed("intensity_values"), Needed("scan_index"));
        long points = Math.Min(masses.Length, intensities.Length), pointsLeft = points;
        var template = new PeakRecord("", file.Path, null)
        {
            Polarity = PolarityWords.Parse(data.Attributes.GetValueOrDefault("test_ionization_polarity")),
            IsProfile = data.Attributes.GetValueOrDefault("experiment_type", "").StartsWith("Continu", StringComparison.OrdinalIgnoreCase),
        };
        foreach (var (number, start, count, seconds) in ReadIndex(data, starts, points))
        {
            if (!(count is >= 0 and <= Limits.Points && (count == 0 || (start >= 0 && start + count <= points))))
            {
                string declared = $"{Numbers.Format(count)} points from {Numbers.Format(start)} on";
                options.Skip(file.Error(null, $"scan {number} declares {declared}; the file has {points}, and the limit for a scan is {Limits.Points}"));
                continue;
            }

            // Scans that overlap could make a small file stand for any amount of data.
            pointsLeft -= count <= pointsLeft ? (long)count : throw file.Error(null, $"the scans up to {number} declare more points than the {points} that the file has");
            double[] positions = data.Read(masses, (long)start, (int)count), values = data.Read(intensities, (long)start, (int)count);
            if (Array.TrueForAll(positions, position => position is >= 0 and < Unwritten) && Array.TrueForAll(values, value => Math.Abs(value) < Unwritten))
            {
                yield return (template with { Id = Numbers.Format(number), RetentionSeconds = seconds is >= 0 and < Unwritten ? seconds : null }).With(positions, values);
            }
            else
            {
                options.Skip(file.Error(null, $"scan {number} holds values that were never written or are not finite, or a negative m/z"));
            }
        }
    }

    private static IEnumerable<(long Number, double Start, double Count, double? Seconds)> ReadIndex(NetCdfFile data, NetCdfFile.Variable starts, long points)
    {
        for (long first = 0; first < starts.Length; first += ScansAtOnce)
        {
            int scans = (int)Math.Min(ScansAtOnce, starts.Length - first);
            double[]? Optional(string name) => data[name] is { } variable && variable.Length == starts.Length ? data.Read(variable, first, scans) : null;
            double[] bounds = [.. data.Read(starts, first, (int)Math.Min(scans + 1, starts.Length - first)), points];
            double[]? counts = Optional("point_count"), times = Optional("scan_acquisition_time");
            for (int i = 0; i < scans; i++)
            {
                yield return (first + i + 1, bounds[i], counts?[i] ?? bounds[i + 1] - bounds[i], times?[i]);
            }
        }
    }
}
