using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// Enchilada's list of sets to import. Each line has the <c>.par</c>, <c>.cal</c> and <c>.noz</c> file of one set, and the least
/// height, area and relative area of its peaks.
/// </summary>
internal static class BatchFile
{
    public static bool IsRow(string line) => line.Contains(".par", StringComparison.OrdinalIgnoreCase) && IsRow(Fields.Of(line));

    /// <summary>The lines to read; a heading and blank rows are none.</summary>
    public static List<(string Text, long Line)> Lines(string path) =>
        [.. SmallText.Lines(path).SkipWhile(line => !line.Text.Contains(".par", StringComparison.OrdinalIgnoreCase)).Where(line => Fields.Of(line.Text).Count > 0 && !line.Text.StartsWith('#'))];

    /// <summary>One line's set, and the options with its settings wherever the caller chose none.</summary>
    public static (string ParPath, RawReadOptions Options) Parse(string path, (string Text, long Line) line, RawReadOptions given)
    {
        var fields = Fields.Of(line.Text);
        if (!IsRow(fields))
        {
            throw new InputException(path, line.Line, $"the row is {Excerpt.Of(line.Text)}; expected a .par, a .cal and a .noz file, then the least height, area and relative area");
        }

        try
        {
            return (Locate(0), given with
            {
                CalibrationFile = given.CalibrationFile ?? (fields[1].IsEmpty || given.Calibration is not null ? null : Locate(1)),
                SizeCalibrationFile = given.SizeCalibrationFile ?? (fields[2].IsEmpty ? null : Locate(2)),
                Processing = given.Processing with
                {
                    MinHeight = given.Processing.MinHeight ?? fields.Number(3),
                    MinArea = given.Processing.MinArea ?? fields.Number(4),
                    MinRelativeArea = given.Processing.MinRelativeArea ?? fields.Number(5),
                },
            });
        }
        catch (ArgumentException error)
        {
            throw new InputException(path, line.Line, error.Message, error);
        }

        // The paths are those of the computer that the list was made on, so ever shorter ends of them are tried beside the list.
        string Locate(int field)
        {
            string listed = fields[field].ToString();
            string[] parts = listed.Split(['\\', '/'], StringSplitOptions.RemoveEmptyEntries);
            var ends = Enumerable.Range(0, Math.Min(parts.Length, 64)).Select(skipped => Path.Join([DataFolder.Around(path), .. parts[skipped..]]));
            return (Path.IsPathFullyQualified(listed) ? ends.Prepend(listed) : ends).FirstOrDefault(InputTree.IsFile)
                ?? throw new InputException(path, line.Line, $"{Excerpt.Of(listed)} is missing, and no end of that path leads to a file beside the list");
        }
    }

    private static bool IsRow(Fields fields) =>
        fields.Count == 6 && fields[0].EndsWith(".par", StringComparison.OrdinalIgnoreCase) && Enumerable.Range(3, 3).All(i => fields.Number(i) is not null);
}
