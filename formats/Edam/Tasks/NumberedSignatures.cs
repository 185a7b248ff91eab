using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// The signatures of an EDAM file, known by their place in it. The caller looks results up in its own copy of the list, so a
/// record that is empty or bad keeps its place, and names may repeat.
/// </summary>
internal sealed class NumberedSignatures
{
    private readonly List<string> names = [];
    private readonly List<int> places = [];

    private NumberedSignatures(EdamReader reader, ReadOptions options)
    {
        List<Signature> signatures = [];
        foreach (var peaks in reader.ReadAll())
        {
            names.AddRange(Enumerable.Repeat("?", Math.Max(0, reader.Index - names.Count)));
            if (peaks.Polarity is not null)
            {
                throw new InputException(peaks.Path, peaks.Line, $"signature {Excerpt.Of(peaks.Id)} has a negative m/z; expected unsigned m/z for both polarities");
            }

            names.Add(peaks.Id);
            if (peaks.ToSpectrum(Axis.UnitMass) is { IsEmpty: false } pattern)
            {
                places.Add(reader.Index);
                signatures.Add(new Signature(Numbers.Format(reader.Index), null, pattern.Channels, pattern.Intensities));
            }
            else
            {
                options.Warn($"{peaks.Path}, line {peaks.Line}: signature {Excerpt.Of(peaks.Id)} has no peaks; it keeps its number but is never used");
            }
        }

        names.AddRange(Enumerable.Repeat("?", reader.Index - names.Count));
        Library = new SignatureLibrary(signatures);
    }

    /// <summary>The usable signatures.</summary>
    public SignatureLibrary Library { get; }

    /// <summary>The name of every record.</summary>
    public IReadOnlyList<string> Names => names;

    public static NumberedSignatures Read(string path, ReadOptions options)
    {
        using var file = OpenEdamText(path, options);
        return new NumberedSignatures(new EdamReader(file.OpenText(), options), options);
    }

    /// <summary>Opens a file that is EDAM text or empty.</summary>
    public static InputFile OpenEdamText(string path, ReadOptions options)
    {
        var file = InputFile.Open(path, options.Cancellation);
        if (file.IsBlank || KnownFormats.Find(file) is EdamFormat)
        {
            return file;
        }

        file.Dispose();
        throw file.Error(null, "it is not EDAM text; expected records of a name, pairs of m/z and abundance, and -1, as 'ionlabel library export' writes them");
    }

    /// <summary>Turns weights in the library's order into one for each record.</summary>
    public double[] Spread(double[] weights)
    {
        double[] spread = new double[names.Count];
        for (int i = 0; i < weights.Length; i++)
        {
            spread[places[i]] = Math.Max(0, weights[i]);
        }

        return spread;
    }

    public byte[] RangesOf(Label label)
    {
        byte[] ranges = new byte[names.Count];
        foreach (var (name, level) in label.Levels)
        {
            ranges[places[Library.IndexOf(name)]] = (byte)level;
        }

        return ranges;
    }
}
