using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Reads the short text files that accompany a set, such as its calibrations.</summary>
internal static class SmallText
{
    private const int MostCharacters = 1_000_000;

    /// <summary>The lines that are not blank, trimmed, with their numbers. These files are in the instrument's code page, so that is worth no warning.</summary>
    public static List<(string Text, long Line)> Lines(string path)
    {
        using var file = InputFile.Open(path);
        if (file.IsFolder || !(file.IsText || file.Head.IsEmpty))
        {
            throw new InputException(path, null, $"this is a {(file.IsFolder ? "folder" : "binary file")}; expected a text file");
        }

        List<(string, long)> lines = [];
        var text = file.OpenText();
        for (long length = 0; text.NextFilled(); lines.Add((text.Current.Trim().ToString(), text.Number)))
        {
            if ((length += text.Current.Length) > MostCharacters)
            {
                throw text.Error($"the file is longer than {MostCharacters} characters, which is the limit for its kind");
            }
        }

        return lines;
    }
}
