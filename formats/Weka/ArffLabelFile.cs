using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>One label of an <see cref="ArffLabelFile"/>.</summary>
/// <param name="Line">Its line in the file.</param>
/// <param name="Spectrum">The spectrum's place in its input, from 1, counting only spectra that are not empty.</param>
/// <param name="Levels">The ions above range 0, in library order.</param>
internal sealed record ArffLabel(long Line, int Spectrum, IReadOnlyList<IonLevel> Levels);

/// <summary>Reads the discrete labels that the 2004 EDAM labeler writes: a row for each label, with a spectrum's number and a range for each signature.</summary>
internal static class ArffLabelFile
{
    /// <summary>Whether a file is ARFF text.</summary>
    /// <exception cref="Common.InputException">The file cannot be read.</exception>
    public static bool IsArff(string path)
    {
        using var file = InputFile.Open(path);
        return ArffReader.Recognises(file);
    }

    /// <summary>The labels, one at a time. The file names no signature, so it needs the library that it was made with.</summary>
    /// <exception cref="Common.InputException">The file holds something else, or is of a library of another size.</exception>
    public static IEnumerable<ArffLabel> Read(string path, SignatureLibrary library, ReadOptions? options = null)
    {
        using var file = InputFile.Open(path, options?.Cancellation ?? default);
        var text = file.OpenText(options?.OnWarning);
        var arff = new ArffReader(text);
        if (arff.Attributes is not [var first, ..] || !first.Equals("specID", StringComparison.OrdinalIgnoreCase))
        {
            throw file.Error(null, "the ARFF file holds no labels; expected the attributes specID, sigValue1, sigValue2 and so on");
        }

        if (arff.Attributes.Count - 1 != library.Signatures.Count)
        {
            throw file.Error(null, $"the labels have {arff.Attributes.Count - 1} signatures; expected the library's {library.Signatures.Count}");
        }

        int[] columns = [.. Enumerable.Range(0, arff.Attributes.Count)];
        while (arff.NextLine() is { } line)
        {
            double[] values = arff.NumbersOf(line, columns);
            if (Array.FindIndex(values, value => value is < 0 or > int.MaxValue || !double.IsInteger(value)) is >= 0 and var wrong)
            {
                throw text.Error($"{arff.Attributes[wrong]} is {Numbers.Format(values[wrong])}; expected a whole number of 0 or more, as in discrete labels");
            }

            yield return new ArffLabel(
                text.Number,
                (int)values[0],
                [.. columns.Skip(1).Where(column => values[column] > 0).Select(column => new IonLevel(library.Signatures[column - 1].Name, (int)values[column]))]);
        }
    }
}
