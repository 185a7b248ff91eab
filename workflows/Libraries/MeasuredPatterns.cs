using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Results;

namespace Labeling.Workflows;

/// <summary>Takes signatures from measured spectra.</summary>
internal static class MeasuredPatterns
{
    /// <summary>A pattern for each polarity, from the spectra with the wanted ids, or else from the only one or the mean of all; and where they come from.</summary>
    public static (IReadOnlyList<Signature> Patterns, string Source) Read(
        string path, ReadOptions options, Axis axis, Polarity? polarity, HashSet<string> wanted, bool mean, double leastShare)
    {
        var spectra = SpectrumFile.Bin(RunAsInput.ReadPeakLists(path, options), axis, options)
            .Where(spectrum => !spectrum.IsEmpty && (polarity ?? spectrum.Polarity) == spectrum.Polarity && (wanted.Count == 0 || wanted.Contains(spectrum.Id)))
            .ToList();
        if (wanted.Except(spectra.Select(spectrum => spectrum.Id)).FirstOrDefault() is var missing && (missing is not null || spectra.Count == 0))
        {
            throw new InputException(path, null, $"there is no {(polarity is null ? "" : ResultNames.Of(polarity.Value) + " ")}spectrum {(missing is null ? "" : $"'{missing}' ")}with peaks in it");
        }

        var groups = spectra.GroupBy(spectrum => spectrum.Polarity).OrderBy(group => group.Key).ToList();
        bool several = groups.Exists(group => group.Count() > 1);
        if (several && wanted.Count == 0 && !mean)
        {
            throw new ArgumentException($"{path} has {spectra.Count} spectra, first '{spectra[0].Id}'; choose one with --id, or take their --mean");
        }

        string fileName = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        var patterns = groups.ConvertAll(group => MeasuredSignature.Mean(
            several ? Path.GetFileNameWithoutExtension(fileName) : group.First().Id, axis.Unit == AxisUnit.Wavenumber ? null : group.Key, group, leastShare));
        return (patterns, several ? $"mean of {spectra.Count} spectra in {fileName}" : $"spectrum {spectra[0].Id} of {fileName}");
    }
}
