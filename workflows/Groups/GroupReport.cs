using Labeling.Common;
using Labeling.Engine;
using Labeling.Results;

namespace Labeling.Workflows;

/// <summary>The labels that the spectra of one polarity share, as CSV or JSON Lines.</summary>
public sealed class GroupReport
{
    private readonly int most;

    private GroupReport(Polarity polarity, GroupResult result, int most) => (Polarity, Result, this.most) = (polarity, result, most);

    /// <summary>Of the spectra.</summary>
    public Polarity Polarity { get; }

    /// <summary>What was found.</summary>
    public GroupResult Result { get; }

    internal static (string Word, GroupAlgorithm Value)[] Methods =>
        [("auto", GroupAlgorithm.Auto), ("generate-and-test", GroupAlgorithm.GenerateAndTest), ("voting", GroupAlgorithm.Voting), ("label-each", GroupAlgorithm.LabelEach)];

    internal string Side => ResultNames.Of(Polarity);

    internal string Method => Array.Find(Methods, method => method.Value == Result.Algorithm).Word;

    internal IEnumerable<GroupLabel> Listed => Result.Labels.Take(most);

    /// <summary>Finds the shared labels of each polarity, the positive first.</summary>
    public static IReadOnlyList<GroupReport> Find(SignatureLibrary library, IEnumerable<Spectrum> spectra, GroupOptions options, int threads = 1)
    {
        var sets = spectra.GroupBy(spectrum => spectrum.Polarity).OrderBy(set => set.Key);
        return [.. OrderedPipeline.Map(sets, threads, 1, () => 0, (_, set) => new GroupReport(set.Key, GroupLabeler.Find(library, [.. set], options), options.Labeling.MaxLabels))];
    }

    /// <summary>Writes a CSV table with a row for each label.</summary>
    public static void WriteCsv(TextWriter text, IEnumerable<GroupReport> reports)
    {
        var table = new CsvWriter(text);
        table.Header("polarity", "spectra", "complete", "count", "support", "levels");
        foreach (var report in reports)
        {
            report.WriteRows(table);
        }
    }

    /// <summary>Writes one line of JSON.</summary>
    public void WriteJson(TextWriter text) => text.Write(JsonLine.Of(new
    {
        Polarity = Side,
        Result.Spectra,
        Result.Needed,
        Method,
        Result.Steps,
        Result.Complete,
        LabelCount = Result.Labels.Count,
        Labels = Listed.Select(label => new { label.Count, Support = SupportOf(label), Levels = label.Levels.ToDictionary(ion => ion.Name, ion => ion.Level) }),
    }));

    internal static string TextOf(GroupLabel label) => string.Join(' ', label.Levels.Select(ion => $"{ion.Name}={ion.Level}"));

    internal double SupportOf(GroupLabel label) => (double)label.Count / Result.Spectra;

    private void WriteRows(CsvWriter table)
    {
        foreach (var label in Listed)
        {
            table.Text(Side).Number(Result.Spectra).Text(Result.Complete ? "true" : "false").Number(label.Count).Number(SupportOf(label)).Text(TextOf(label)).EndRow();
        }
    }
}
