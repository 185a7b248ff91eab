using System.Text;
using System.Text.Json;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Reads results back from a stored run or from JSON Lines, whichever the file holds.</summary>
public static class ResultFile
{
    /// <summary>The results in the file's order, read as they are asked for. Spectra from JSON Lines have no peaks.</summary>
    /// <exception cref="InputException">The file is missing, or it or one of its lines is something else.</exception>
    public static IEnumerable<LabeledSpectrum> Read(string path) =>
        !File.Exists(path) ? throw new InputException(path, null, $"{(Directory.Exists(path) ? "this is a folder" : "no such file")}; expected a stored run or results as JSON Lines")
        : StoredRun.IsDatabase(path) ? ReadRun(path)
        : ReadLines(path);

    private static IEnumerable<LabeledSpectrum> ReadRun(string path)
    {
        using var run = StoredRun.Open(path);
        foreach (var item in run.ReadSpectra())
        {
            yield return item;
        }
    }

    private static IEnumerable<LabeledSpectrum> ReadLines(string path)
    {
        // A byte-order mark overrides the encoding: Windows PowerShell redirects output as UTF-16.
        using var text = new StreamReader(path, new UTF8Encoding(false, throwOnInvalidBytes: true), detectEncodingFromByteOrderMarks: true);
        for (long number = 1; NextLine(text, path) is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return Parse(line, path, number);
            }
        }
    }

    private static string? NextLine(StreamReader text, string path)
    {
        try
        {
            return text.ReadLine();
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException(path, null, "this is not UTF-8 text; expected a stored run or results as JSON Lines", error);
        }
    }

    private static LabeledSpectrum Parse(string line, string path, long number)
    {
        const int LongestQuoted = 40;
        try
        {
            return ResultJson.Parse(line);
        }
        catch (JsonException error)
        {
            string problem = error.LineNumber is null ? error.Message : $"'{(line.Length > LongestQuoted ? line[..LongestQuoted] + "..." : line)}' is not whole JSON";
            throw new InputException(path, number, $"{problem}; expected one result as 'ionlabel label' writes it in JSON Lines", error);
        }
    }
}
