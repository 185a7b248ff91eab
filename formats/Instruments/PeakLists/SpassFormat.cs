using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The text of the SPASS instrument: a particle a row, with its file, time, number and diameter, and then a column for each signed m/z.</summary>
internal sealed class SpassFormat : ISpectrumFormat
{
    private const int File = 0, Time = 1, Number = 2, Diameter = 3, FirstMass = 4;

    public string Name => "spass";

    public bool Recognises(InputFile file) => file.HeadLines.Take(5).Any(line => IsHeader(line));

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        bool dayFirst = DayComesFirst(file, options);

        // The heading has a Latin-1 micro sign by design, which is worth no warning.
        var text = file.OpenText();
        double[] masses = ReadHeader(text);
        Polarity[] sides = [.. masses.Select(mass => mass > 0 ? Polarity.Positive : Polarity.Negative).Distinct().Order()];
        var fields = new Fields();
        List<(double Mz, double Area)> peaks = [];
        while (text.NextFilled())
        {
            if (fields.Split(text.Current).Count == 0 || fields[File].StartsWith('#') || IsHeader(text.Current))
            {
                continue;
            }

            if (ReadPeaks(fields, masses, dayFirst, peaks) is { } problem)
            {
                options.Skip(text.Error(problem));
                continue;
            }

            // One file holds many acquisitions, so its name alone would not tell the particles apart.
            var info = new ParticleInfo(fields.Time(Time, dayFirst), fields.Number(Diameter) is > 0 and var diameter ? diameter : null);
            foreach (var side in sides)
            {
                yield return SignedPeaks.Side(side, peaks, fields[File].ToString(), info, text, $"-{fields[Number]}");
            }
        }
    }

    private static bool IsHeader(ReadOnlySpan<char> line) =>
        line.TrimStart("\" ").StartsWith("File", StringComparison.OrdinalIgnoreCase) && Fields.Of(line) is var fields
        && Words.Key(fields[Time]) == "date" && Words.Key(fields[Number]).StartsWith("acq", StringComparison.Ordinal);

    private static double[] ReadHeader(TextLines text)
    {
        while (text.NextFilled() && !IsHeader(text.Current))
        {
        }

        var header = Fields.Of(text.Current);
        return header.Count > FirstMass
            ? [.. Enumerable.Range(FirstMass, header.Count - FirstMass).Select(i => header.Number(i) ?? throw text.Error($"column {i + 1} is headed {Excerpt.Of(header[i])}; expected an m/z"))]
            : throw text.Error("the heading ends after the diameter; expected a column for each m/z");
    }

    /// <summary>Fills <paramref name="peaks"/>, or returns what is wrong with the row.</summary>
    private static string? ReadPeaks(Fields fields, double[] masses, bool dayFirst, List<(double, double)> peaks)
    {
        if (fields.Count != FirstMass + masses.Length)
        {
            return $"the row has {fields.Count} fields; expected {FirstMass + masses.Length}, as in the heading";
        }

        if (fields.Time(Time, dayFirst) is null && !fields[Time].IsEmpty)
        {
            return $"the time is {Excerpt.Of(fields[Time])}; expected one such as {(dayFirst ? "31/12" : "12/31")}/2005 23:59:00";
        }

        peaks.Clear();
        for (int i = 0; i < masses.Length; i++)
        {
            if ((fields[FirstMass + i].IsEmpty ? 0 : fields.Number(FirstMass + i)) is not { } area)
            {
                return $"the area at m/z {Numbers.Format(masses[i])} is {Excerpt.Of(fields[FirstMass + i])}; expected a number";
            }

            if (area != 0)
            {
                peaks.Add((masses[i], area));
            }
        }

        return null;
    }

    /// <summary>SPASS puts the day first, but the same layout is also written with the month first. A day above 12 settles it.</summary>
    private static bool DayComesFirst(InputFile file, ReadOptions options)
    {
        using var again = file.IsPlainFile ? InputFile.Open(file.Path, options.Cancellation) : null;
        var text = again?.OpenText() ?? file.PeekText();
        var fields = new Fields();
        bool inDoubt = false;
        while (text.NextFilled())
        {
            fields.Split(text.Current[..Math.Min(text.Current.Length, 400)]);
            var (dayFirst, monthFirst) = (fields.Time(Time, dayFirst: true), fields.Time(Time));
            if (dayFirst is null != monthFirst is null)
            {
                return monthFirst is null;
            }

            inDoubt |= dayFirst != monthFirst;
        }

        if (inDoubt)
        {
            options.Warn($"{file.Path}: the dates could be read either way, and are taken as day/month/year, as SPASS writes them");
        }

        return true;
    }
}
