using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Spectra for WEKA: a row each, with attributes mz1, mz2 and so on. Rows have no names, so their ids count from 1.</summary>
internal sealed class ArffSpectraFormat : ISpectrumFormat
{
    public string Name => "arff";

    public bool Recognises(InputFile file) => ArffReader.Recognises(file);

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var text = file.OpenText(options.OnWarning);
        var arff = new ArffReader(text);
        int[] columns = [.. Enumerable.Range(0, arff.Attributes.Count).Where(column => PositionOf(arff.Attributes[column]) is not null)];
        if (columns.Length == 0)
        {
            throw file.Error(null, "the ARFF file holds no spectra; expected attributes named mz1, mz2 and so on");
        }

        double[] positions = Array.ConvertAll(columns, column => PositionOf(arff.Attributes[column])!.Value);
        for (long number = 1; arff.NextLine() is { } line; number++)
        {
            double[] intensities;
            try
            {
                intensities = arff.NumbersOf(line, columns);
            }
            catch (InputException problem)
            {
                options.Skip(problem);
                continue;
            }

            yield return new PeakRecord(Numbers.Format(number), file.Path, text.Number).With(positions, intensities);
        }
    }

    private static double? PositionOf(string attribute) =>
        attribute.StartsWith("mz", StringComparison.OrdinalIgnoreCase) && Numbers.Parse(attribute.AsSpan(2)) is >= 0 and var position ? position : null;
}
