using System.Text.RegularExpressions;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Igor text (<c>.itx</c>), as the AMS Spectral Database keeps its unit-mass spectra. Each numeric wave is a spectrum, of cations
/// unless the file says otherwise. On Igor's default scale from 0, the first value is m/z 1: the peaks of known compounds show that it is so.
/// </summary>
internal sealed partial class IgorFormat : ISpectrumFormat
{
    public string Name => "igor";

    public bool Recognises(InputFile file) => file.HeadLines is [var first, ..] && first.Equals("IGOR", StringComparison.OrdinalIgnoreCase);

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        // What describes a wave may follow it, so the file is read whole first.
        var text = file.OpenText();
        List<IgorWave> waves = [];
        Dictionary<string, IgorWave> byName = new(StringComparer.OrdinalIgnoreCase);
        HashSet<string> textWaves = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> metadata = [];
        long values = 0;
        while (text.NextFilled())
        {
            var line = text.Current.Trim();
            if (line.StartsWith("WAVES", StringComparison.OrdinalIgnoreCase))
            {
                foreach (var wave in ReadBlock(text, line.ToString(), metadata, textWaves, ref values))
                {
                    waves.Add(byName[wave.Name] = wave);
                }
            }
            else if (line.StartsWith("SMILES ", StringComparison.OrdinalIgnoreCase))
            {
                metadata["smiles"] = line["SMILES ".Length..].Trim().ToString();
            }
            else if (line is ['X' or 'x', ' ' or '\t', ..] && line.Contains("SetScale", StringComparison.OrdinalIgnoreCase))
            {
                IgorScale.Apply(text, byName, textWaves, options);
            }
        }

        var axes = new IgorAxes(waves, file.Path, options);
        var companions = new IgorCompanions([.. axes.Spectra.Select(wave => wave.Item)]);
        var leftOut = axes.Spectra.Where(wave => !companions.IsTime(wave.Item)).ToLookup(wave => companions.IsLeftOut(wave.Item, axes.HasAxisFor(wave.Item)));
        if (leftOut.Contains(true))
        {
            options.Warn($"{file.Path}: left out waves of errors or over time: {string.Join(", ", leftOut[true].Take(5).Select(wave => Excerpt.Of(wave.Item.Name)))}{(leftOut[true].Count() > 5 ? ", ..." : "")}");
        }

        if (IgorCompanions.AreOfAms(byName.Keys.Concat(textWaves)))
        {
            metadata.TryAdd("ionization", "EI");
        }

        foreach (var (index, wave) in leftOut[false])
        {
            if (axes.Of(index, wave) is var (masses, downRows, polarity))
            {
                var record = new PeakRecord(axes.Spectra.Count == 1 ? file.Stem : wave.Name, file.Path, wave.Line) { Polarity = polarity ?? Polarity.Positive, Metadata = metadata };
                foreach (var peaks in SpectraOf(wave, masses, downRows, record, companions))
                {
                    yield return peaks;
                }
            }
        }
    }

    /// <summary>The spectra of a matrix are numbered from 0, as Igor numbers rows and columns.</summary>
    private static IEnumerable<PeakList> SpectraOf(IgorWave wave, double[] masses, bool downRows, PeakRecord record, IgorCompanions companions)
    {
        var points = new PeakBuffer();
        for (int spectrum = 0, count = downRows ? wave.Columns : wave.Rows; spectrum < count; spectrum++)
        {
            points.Clear();
            for (int i = 0; i < masses.Length; i++)
            {
                double value = wave.Values[downRows ? i * wave.Columns + spectrum : spectrum * wave.Columns + i];
                _ = double.IsFinite(masses[i]) && double.IsFinite(value) && points.TryAdd(masses[i], value);
            }

            var one = record with { Id = wave.Columns > 1 ? $"{record.Id}:{Numbers.Format(spectrum)}" : record.Id, Particle = companions.TimeOf(spectrum, count) };
            foreach (var peaks in one.SplitBySign(points.Positions, points.Intensities))
            {
                yield return peaks;
            }
        }
    }

    /// <summary>Reads from a WAVES line to its END. The waves of a block stand side by side; one of text holds pairs of descriptions.</summary>
    private static List<IgorWave> ReadBlock(TextLines text, string declaration, Dictionary<string, string> metadata, HashSet<string> textWaves, ref long values)
    {
        var parts = Declaration().Match(declaration);
        bool isText = parts.Groups[1].Value.Contains("/T", StringComparison.OrdinalIgnoreCase);
        int columns = isText ? 1 : ColumnsOf(text, parts);
        List<IgorWave> waves = [.. parts.Groups[2].Captures.Select(name => new IgorWave(name.Value.Trim('\''), text.Number, columns))];
        textWaves.UnionWith(waves.Where(_ => isText).Select(wave => wave.Name));
        if (!text.NextFilled() || !text.Current.Trim().Equals("BEGIN", StringComparison.OrdinalIgnoreCase) || waves.Count == 0)
        {
            throw text.Error($"{Excerpt.Of(declaration)} is followed by {Excerpt.Of(text.Current)}; expected the names of waves, and BEGIN on the next line");
        }

        while (text.NextFilled())
        {
            var line = text.Current.Trim();
            if (line.Equals("END", StringComparison.OrdinalIgnoreCase))
            {
                return isText ? [] : waves;
            }

            if (isText)
            {
                if (Fields.Of(line) is { Count: 2 } pair && metadata.Count < Limits.Fields)
                {
                    metadata.TryAdd(pair[0].ToString().ToLowerInvariant(), pair[1].ToString());
                }
            }
            else if ((values += waves.Count * columns) > Limits.Points)
            {
                throw text.Error($"the file has more than {Limits.Points} values, which is the limit");
            }
            else
            {
                ReadRow(text, line, waves);
            }
        }

        throw text.Error($"the file is cut off within {Excerpt.Of(declaration)}; expected END");
    }

    private static int ColumnsOf(TextLines text, Match declaration) => Dimensions().Match(declaration.Groups[1].Value).Groups[1].Value.Split(',') switch
    {
        [_] => 1,
        [_, var second] when Numbers.Parse(second) is >= 1 and <= Limits.Points and var columns && declaration.Groups[2].Captures.Count == 1 => (int)columns,
        _ => throw text.Error($"{Excerpt.Of(declaration.Value)} is not read; expected waves of one dimension, or one matrix of two"),
    };

    private static void ReadRow(TextLines text, ReadOnlySpan<char> line, List<IgorWave> waves)
    {
        int columns = waves[0].Columns;
        if (Words.Count(line) != waves.Count * columns)
        {
            throw text.Error($"the row is {Excerpt.Of(line)}; expected one number for each of the {(columns > 1 ? $"{columns} columns" : $"{waves.Count} wave(s)")}");
        }

        for (int i = 0; i < waves.Count * columns; i++)
        {
            var word = Words.Take(ref line);
            waves[i / columns].Values.Add(word.Equals("NAN", StringComparison.OrdinalIgnoreCase)
                ? double.NaN
                : Fields.LoneNumber(word) ?? throw text.Error($"a value is {Excerpt.Of(word)}; expected a number or NAN"));
        }
    }

    [GeneratedRegex(@"^WAVES((?:\s*/\w+(?:\s*=\s*(?:\([^)]*\)|\w+))?)*)(?:[\s,]*('[^']*'|[^\s,]+))*", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"/N\s*=\s*\(([^)]*)\)", RegexOptions.IgnoreCase)]
    private static partial Regex Dimensions();
}
