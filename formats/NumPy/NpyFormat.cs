namespace Labeling.Formats;

/// <summary>Spectra in a NumPy array whose last axis is m/z in steps of 1. An array of two columns is one list of m/z and intensity.</summary>
internal sealed class NpyFormat : ISpectrumFormat
{
    public string Name => "npy";

    public bool Recognises(InputFile file) => file.Head.StartsWith(NpyHeader.Magic);

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var stream = file.OpenStream();
        var header = NpyHeader.Read(file, stream);
        if (header.Shape is not [.., > 0 and <= Limits.Points] || header.Shape is [> Limits.Points, 2])
        {
            throw file.Error(null, $"the array has shape ({string.Join(", ", header.Shape)}); expected 1 to {Limits.Points} values for each spectrum");
        }

        return header.Shape is [_, 2] && options.FirstMz is null
            ? ReadPairs(file, NpyArray.Read(file, stream, header).Data.ToArray())
            : ReadRows(file, stream, header, options);
    }

    private static PeakList[] ReadPairs(InputFile file, double[] pairs) => Array.TrueForAll(pairs, double.IsFinite)
        ? new PeakRecord(file.Stem, file.Path, null).SplitBySign([.. pairs.Where((_, i) => i % 2 == 0)], [.. pairs.Where((_, i) => i % 2 == 1)])
        : throw file.Error(null, "the array holds NaN or infinity; expected finite numbers");

    private static IEnumerable<PeakList> ReadRows(InputFile file, Stream stream, NpyHeader header, ReadOptions options)
    {
        if (options.FirstMz is null)
        {
            options.Warn($"{file.Path}: an array has no m/z axis, so its first column is taken as m/z 1; set another with --first-mz");
        }

        int width = header.Shape[^1];
        double[] positions = [.. Enumerable.Range(0, width).Select(column => (options.FirstMz ?? 1) + column)], row = new double[width];
        var whole = header.FortranOrder ? NpyArray.Read(file, stream, header) : null;
        for (long index = 0; index < header.Count / width; index++)
        {
            whole?.Data.Slice((int)index * width, width).CopyTo(row);
            if (whole is null && !header.TryRead(stream, row))
            {
                throw NpyArray.CutOff(file, header);
            }

            string id = header.Shape.Length == 1 ? file.Stem : IndexText(index, header.Shape);
            if (Array.TrueForAll(row, double.IsFinite))
            {
                yield return new PeakRecord(id, file.Path, null).With(positions, row);
            }
            else
            {
                options.Skip(file.Error(null, $"row {id} holds NaN or infinity; expected finite numbers"));
            }
        }
    }

    /// <summary>The row's indices as NumPy counts them, such as 3 or 3:17.</summary>
    private static string IndexText(long index, int[] shape)
    {
        long[] indices = new long[shape.Length - 1];
        for (int dimension = indices.Length - 1; dimension >= 0; dimension--)
        {
            (index, indices[dimension]) = Math.DivRem(index, shape[dimension]);
        }

        return string.Join(':', indices);
    }
}
