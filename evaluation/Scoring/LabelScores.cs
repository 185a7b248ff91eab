using Labeling.Common;

namespace Labeling.Evaluation;

/// <summary>The four ratios of section 7.3 of the paper over a set of spectra. A ratio is null where nothing counts toward it.</summary>
public sealed record LabelScores
{
    internal static readonly string[] Columns =
    [
        "spectra", "no_label", "incomplete", "correct_labels", "found_labels",
        .. from ratio in (string[])["hit", "false", "partial_hit", "partial_false"] from end in (string[])["", "_low", "_high"] select ratio + end,
    ];

    /// <summary>What was scored.</summary>
    public required string Name { get; init; }

    /// <summary>The number of spectra.</summary>
    public int Spectra { get; init; }

    /// <summary>How many got no label. They score 0 in both hit ratios and add nothing to the false ratios.</summary>
    public int NoLabel { get; init; }

    /// <summary>How many met the work limit. They are scored by the labels found until then.</summary>
    public int Incomplete { get; init; }

    /// <summary>The correct labels of all spectra.</summary>
    public long CorrectLabels { get; init; }

    /// <summary>The labels of all results; null if the results list none.</summary>
    public long? FoundLabels { get; init; }

    /// <summary>The share of a spectrum's correct labels that were found, averaged over the spectra.</summary>
    public Ratio? Hit { get; init; }

    /// <summary>The share of all labels found that are not correct.</summary>
    public Ratio? False { get; init; }

    /// <summary>The share of the ions of interest that are rightly called present, uncertain or absent.</summary>
    public Ratio? PartialHit { get; init; }

    /// <summary>The share of the ions of interest that are wrongly called, in the spectra that have a label.</summary>
    public Ratio? PartialFalse { get; init; }

    /// <summary>Sums up the scores of single spectra.</summary>
    public static LabelScores Of(string name, IReadOnlyCollection<SpectrumScore> scores) => new()
    {
        Name = name,
        Spectra = scores.Count,
        NoLabel = scores.Count(score => !score.Labeled),
        Incomplete = scores.Count(score => !score.Complete),
        CorrectLabels = scores.Sum(score => (long)score.Correct),
        FoundLabels = scores.Sum(score => (long)score.Found),
        Hit = Ratio.Pooled(scores.Where(score => score.Correct > 0).Select(score => ((double)score.Hits / score.Correct, 1.0))),
        False = Ratio.Pooled(scores.Select(score => ((double)score.Found - score.Hits, (double)score.Found))),
        PartialHit = Ratio.Pooled(scores.Select(score => ((double)score.IonHits, (double)score.Ions))),
        PartialFalse = Ratio.Pooled(scores.Where(score => score.Labeled).Select(score => ((double)score.Ions - score.IonHits, (double)score.Ions))),
    };

    /// <summary>Writes a CSV table with a row for each.</summary>
    public static void WriteCsv(TextWriter text, IEnumerable<LabelScores> rows)
    {
        var table = new CsvWriter(text);
        table.Header(["set", .. Columns]);
        foreach (var row in rows)
        {
            row.FinishRow(table.Text(row.Name));
        }
    }

    /// <summary>Adds the <see cref="Columns"/> to a row and ends it.</summary>
    internal void FinishRow(CsvWriter table)
    {
        table.Number(Spectra).Number(NoLabel).Number(Incomplete).Number(CorrectLabels).Number(FoundLabels);
        foreach (var ratio in (Ratio?[])[Hit, False, PartialHit, PartialFalse])
        {
            table.Number(Rounded(ratio?.Value)).Number(Rounded(ratio?.Low)).Number(Rounded(ratio?.High));
        }

        table.EndRow();

        static double? Rounded(double? value) => value is null ? null : Math.Round(value.Value, 6);
    }
}
