using System.Text.RegularExpressions;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Igor text (<c>.itx</c>), as the AMS Spectral Database keeps its unit-mass spectra. Each numeric wave is a spectrum of cations
/// whose first value is m/z 1, even where the file declares an axis from 0: the peaks of known compounds show that it is so.
/// </summary>
internal sealed partial class IgorFormat : ISpectrumFormat
{
    public string Name => "igor";

    public bool Recognises(InputFile file) => file.HeadLines is [var first, ..] && first.Equals("IGOR", StringComparison.OrdinalIgnoreCase);

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        // What describes a wave may follow it, so the file is read whole first.
        var text = file.OpenText();
        List<Wave> waves = [];
        Dictionary<string, (double Start, double Step)> scales = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> metadata = [];
        long values = 0;
        while (text.NextFilled())
        {
            var line = text.Current.Trim();
            if (line.StartsWith("WAVES", StringComparison.OrdinalIgnoreCase))
            {
                waves.AddRange(ReadBlock(text, line.ToString(), metadata, ref values));
            }
            else if (line.StartsWith("SMILES ", StringComparison.OrdinalIgnoreCase))
            {
                metadata["smiles"] = line["SMILES ".Length..].Trim().ToString();
            }
            else if (line.Length < 1000 && Scale().Match(line.ToString()) is { Success: true } scale
                && Numbers.Parse(scale.Groups[1].ValueSpan) is >= 0 and var start && Numbers.Parse(scale.Groups[2].ValueSpan) is > 0 and var step)
            {
                scales[scale.Groups[3].Value.Trim('\'', ' ')] = (start == 0 && step == 1 ? 1 : start, step);
            }
        }

        var axes = waves.Count > 1 ? waves.FindAll(wave => AxisName().IsMatch(wave.Name)) : [];
        waves = [.. waves.Except(axes)];
        var axisByLength = axes.DistinctBy(axis => axis.Values.Count).ToDictionary(axis => axis.Values.Count);
        foreach (var wave in waves)
        {
            var (start, step) = scales.GetValueOrDefault(wave.Name, (1, 1));
            var axis = axisByLength.GetValueOrDefault(wave.Values.Count);
            var points = wave.Values.Select((value, i) => (Mz: Math.Abs(axis?.Values[i] ?? start + i * step), Value: value)).Where(point => double.IsFinite(point.Mz) && double.IsFinite(point.Value)).ToList();
            yield return new PeakList(waves.Count == 1 ? file.Stem : wave.Name, [.. points.Select(point => point.Mz)], [.. points.Select(point => point.Value)])
            {
                Polarity = Polarity.Positive,
                Metadata = metadata,
                Path = file.Path,
                Line = wave.Line,
            };
        }
    }

    /// <summary>Reads from a WAVES line to its END. The waves of a block stand side by side; one of text holds pairs of descriptions.</summary>
    private static List<Wave> ReadBlock(TextLines text, string declaration, Dictionary<string, string> metadata, ref long values)
    {
        var parts = Declaration().Match(declaration);
        bool isText = parts.Groups[1].Value.Contains("/T", StringComparison.OrdinalIgnoreCase);
        List<Wave> waves = [.. parts.Groups[2].Captures.Select(name => new Wave(name.Value.Trim('\''), text.Number, []))];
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
            else if ((values += waves.Count) > Limits.Points)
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

    private static void ReadRow(TextLines text, ReadOnlySpan<char> line, List<Wave> waves)
    {
        if (Words.Count(line) != waves.Count)
        {
            throw text.Error($"the row is {Excerpt.Of(line)}; expected one number for each of the {waves.Count} wave(s)");
        }

        foreach (var wave in waves)
        {
            var word = Words.Take(ref line);
            wave.Values.Add(word.Equals("NAN", StringComparison.OrdinalIgnoreCase)
                ? double.NaN
                : Fields.LoneNumber(word) ?? throw text.Error($"a value is {Excerpt.Of(word)}; expected a number or NAN"));
        }
    }

    [GeneratedRegex(@"^WAVES(\S*)(?:[\s,]+('[^']*'|[^\s,]+))*", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^X\s+SetScale/P\s+x\s+([^,]+),([^,]+),\s*""[^""]*"",([^;]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    [GeneratedRegex("^(amus?|mz|m_z|m/z|mass|masses)(_|$)", RegexOptions.IgnoreCase)]
    private static partial Regex AxisName();

    private sealed record Wave(string Name, long Line, List<double> Values);
}
