using System.Runtime.InteropServices;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Reads the files of a watched folder that are no raw particles. Of a file that grows later, only the new spectra are handed on.</summary>
/// <param name="axis">Where to bin the spectra; null if only raw particles are wanted.</param>
/// <param name="options">Says how to read and takes the messages.</param>
/// <param name="settings">Says how long to wait.</param>
internal sealed class ArrivingPeakLists(Axis? axis, ReadOptions options, WatchSettings settings)
{
    /// <summary>The spectra that are new, or none if the file has to be waited for. With <paramref name="last"/>, nothing is waited for.</summary>
    public List<Spectrum> Read(ArrivingFile file, TimeSpan now, bool last)
    {
        var rested = now - file.ChangedAt;
        if (!last && (rested < settings.Settle || rested == TimeSpan.Zero || now < file.NextTry))
        {
            return [];
        }

        var reading = Try(file);
        bool doubtful = reading.Faults.Count > 0 || reading.EndsInMidLine || !reading.IsKnown;
        if (reading.HasChanged || (doubtful && rested < (last ? settings.Settle : settings.Patience)))
        {
            file.NextTry = file.ChangedAt + settings.Patience;
            if (last && reading.IsKnown)
            {
                options.Warn($"not finished when watching ended: {file.Path}");
            }

            return [];
        }

        file.IsDone = true;
        foreach (string warning in reading.Warnings.Where(file.Reported.Add))
        {
            options.Warn(warning);
        }

        foreach (var fault in reading.Faults.Where(fault => file.Reported.Add(fault.Message)))
        {
            options.Skip(fault);
        }

        return NewAmong(reading.Spectra, file);
    }

    /// <summary>Text that stops inside a number reads well and wrongly. EDAM text and XML show their end without a line break.</summary>
    private static bool EndsInMidLine(InputFile input)
    {
        if (!input.IsText || !input.IsPlainFile)
        {
            return false;
        }

        var stream = input.OpenSeekable();
        byte[] tail = new byte[Math.Min(8, stream.Length)];
        stream.Seek(-tail.Length, SeekOrigin.End);
        stream.ReadExactly(tail);
        return Array.FindAll(tail, character => character != 0).AsSpan().TrimEnd(" \t"u8) is not ([.., (byte)'\n' or (byte)'\r' or (byte)'>'] or [.., (byte)'-', (byte)'1']);
    }

    private Reading Try(ArrivingFile file)
    {
        var reading = new Reading();
        try
        {
            // A named pipe has no length either, and opening it would wait for a writer.
            using var input = file.Stamp.Length == 0 ? null : InputFile.Open(file.Path);
            reading.IsKnown = input is not null && KnownFormats.Find(input) is not null;
            if (!reading.IsKnown || axis is null || BelongsToRawSet(file.Path))
            {
                reading.Warnings.Add($"{file.Path}: left out, since it {(!reading.IsKnown ? "is of no known format" : axis is null ? "holds no raw samples" : "repeats the raw particles beside it")}");
                return reading;
            }

            reading.EndsInMidLine = EndsInMidLine(input!);
            if (reading.EndsInMidLine)
            {
                reading.Warnings.Add($"{file.Path}: the last line has no end and may be incomplete");
            }

            reading.Spectra.AddRange(SpectrumFile.Read(file.Path, axis, options with { OnSkipped = reading.Faults.Add, OnWarning = reading.Warnings.Add }));
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            reading.Faults.Add(error as InputException ?? new InputException(file.Path, null, error.Message, error));
        }

        reading.HasChanged = new FileInfo(file.Path) is var now && (!now.Exists || (now.LinkTarget is null && new FileStamp(now.Length, now.LastWriteTimeUtc) != file.Stamp));
        return reading;
    }

    private static bool BelongsToRawSet(string path) => ParticleNames.HasExtension(path, ".pkl") && new DataFolder(DataFolder.Around(path)).Particles.Count > 0;

    private List<Spectrum> NewAmong(List<Spectrum> spectra, ArrivingFile file)
    {
        Dictionary<(string, Polarity), int> turns = [];
        List<Spectrum> fresh = [];
        foreach (var spectrum in spectra)
        {
            var key = (spectrum.Id, spectrum.Polarity, CollectionsMarshal.GetValueRefOrAddDefault(turns, (spectrum.Id, spectrum.Polarity), out _)++);
            if (file.Delivered.TryAdd(key, spectrum.Total))
            {
                fresh.Add(spectrum);
            }
            else if (file.Delivered[key] != spectrum.Total)
            {
                file.Delivered[key] = spectrum.Total;
                options.Skip(new InputException(file.Path, null, FormattableString.Invariant(
                    $"spectrum {Excerpt.Of(spectrum.Id)} changed after it was reported; expected it to be final once the file had rested for {settings.Settle.TotalSeconds} s")));
            }
        }

        return fresh;
    }

    private sealed class Reading
    {
        public List<Spectrum> Spectra { get; } = [];

        public List<InputException> Faults { get; } = [];

        public List<string> Warnings { get; } = [];

        public bool IsKnown { get; set; }

        public bool EndsInMidLine { get; set; }

        public bool HasChanged { get; set; }
    }
}
