using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The <c>.pkl</c> text of FATES. The <c>.set</c> and <c>.inst</c> files beside it give the times and sizes.</summary>
internal sealed class FatesPeaksFormat : ISpectrumFormat
{
    public string Name => "fates-pkl";

    /// <summary>Eight columns of numbers could be any table, so most lines must also have the signs, counts and shares of FATES.</summary>
    public bool Recognises(InputFile file)
    {
        if (!file.HeadLines.Take(5).Any(line => line.Length < 200 && line.AsSpan().ContainsAny(",;\t")))
        {
            return false;
        }

        var fields = new Fields();
        double[] row = new double[FatesPeaks.Values];
        var sample = file.HeadLines.Take(20).Where(line => line.Length < 200 && line.Any(char.IsAsciiDigit)).ToList();
        int peaks = sample.Count(line =>
            FatesPeaks.IsPeak(Parse(fields.Split(line), row)) && row[2] >= 1 && double.IsInteger(row[2]) && row[3] != 0 && (row[3] > 0) == (row[1] == 1) && row[7] is > 0 and <= 1);
        return 2 * peaks > sample.Count && (ParticleNames.HasExtension(file.Path, ".pkl") || fields.Split(file.HeadLines[0]).Count < FatesPeaks.Values || fields.Number(0) is not null);
    }

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var particles = ParticlesBeside(file, options);
        var spectra = new FatesPeaks(file.Path, options, particles.GetValueOrDefault);
        var text = file.OpenText();
        var fields = new Fields();
        double[] row = new double[FatesPeaks.Values];
        Func<string> shown = () => $"the row is {Excerpt.Of(text.Current)}";
        for (bool atTop = true; text.NextFilled();)
        {
            fields.Split(text.Current);
            atTop = atTop && IsTitle(fields);
            if (!atTop && fields.Count > 0 && !fields[0].StartsWith('#') && spectra.Add(Parse(fields, row), text.Number, shown) is { } ended)
            {
                yield return ended;
            }
        }

        if (spectra.Complete() is { } last)
        {
            yield return last;
        }
    }

    /// <summary>A row of mostly numbers is a peak even if its particle's number is spoiled.</summary>
    private static bool IsTitle(Fields fields) =>
        fields.Number(0) is null && 2 * Enumerable.Range(1, FatesPeaks.Values - 1).Count(i => fields.Number(i) is not null) < FatesPeaks.Values;

    private static double[] Parse(Fields fields, double[] row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = (i < 2 || fields.Count == row.Length ? fields.Number(i) : null) ?? double.NaN;
        }

        return row;
    }

    private static Dictionary<int, ParticleInfo> ParticlesBeside(InputFile file, ReadOptions options)
    {
        Dictionary<int, ParticleInfo> particles = [];
        string folder = DataFolder.Around(file.Path);
        string stem = Path.Join(folder, file.Stem);
        if (Array.Find([stem + ".set", stem + ".SET"], InputTree.IsFile) is { } set)
        {
            var (size, _) = new CalibrationFinder(options).FindSize(folder, file.Stem, 0);

            // A particle's number is its row in the set, whatever number the row itself begins with (FATES manual, 3.1.4).
            int badRows = 0;
            foreach (var row in SetFile.Rows(set, _ => badRows++))
            {
                particles[particles.Count + badRows + 1] = new ParticleInfo(row.Time, size?.DiameterOf(row.Flight));
            }

            if (badRows > 0)
            {
                options.Warn($"{set}: {badRows} row(s) cannot be read, so their particles have no time or size");
            }
        }

        return particles;
    }
}
