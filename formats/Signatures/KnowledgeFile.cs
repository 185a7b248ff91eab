using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Prior weights as a table of ion and prior, and rules as text with one on each line.</summary>
public static class KnowledgeFile
{
    private static readonly string[] PriorHeadings = ["prior", "priors", "priorweight", "weight", "probability", "share", "frequency"];

    /// <summary>Reads the columns headed ion (or name) and prior (or weight), or with no header the first two. A prior may be in percent.</summary>
    /// <exception cref="InputException">A row is bad, an ion has two priors, or there is none.</exception>
    public static IReadOnlyDictionary<string, double> ReadPriors(string path, Action<string>? onWarning = null)
    {
        using var file = InputFile.Open(path);
        var table = file.OpenTable(onWarning);
        string[]? keys = table.ReadHeader(keys => EntryFields.ColumnOf("name", keys) >= 0 && ColumnNames.Find(keys, PriorHeadings) >= 0);
        var (ionColumn, priorColumn) = keys is null ? (0, 1) : (EntryFields.ColumnOf("name", keys), ColumnNames.Find(keys, PriorHeadings));
        var priors = new Dictionary<string, double>(StringComparer.Ordinal);
        while (table.Next())
        {
            string ion = table.Text(ionColumn);
            double? prior = table.Share(table[priorColumn]);
            string? problem = table.Filled > (keys?.Length ?? 2) ? $"the row has {table.Filled} cells; expected {keys?.Length ?? 2}"
                : prior is not (> 0 and <= 1) ? $"the prior of {Excerpt.Of(ion)} is {Excerpt.Of(table[priorColumn])}; expected a number above 0 and at most 1"
                : !priors.TryAdd(ion, prior.Value) && priors[ion] != prior ? $"{Excerpt.Of(ion)} has a second, different prior"
                : null;
            if (problem is not null)
            {
                throw table.Error(problem);
            }
        }

        return priors.Count > 0 ? priors : throw file.Error(null, "there is no prior in it; expected rows of ion and prior");
    }

    /// <summary>Writes the table that <see cref="ReadPriors"/> reads.</summary>
    public static void WritePriors(TextWriter writer, IEnumerable<KeyValuePair<string, double>> priors)
    {
        var csv = new CsvWriter(writer);
        csv.Header("ion", "prior");
        foreach (var (ion, prior) in priors)
        {
            csv.Text(ion).Number(prior).EndRow();
        }
    }

    /// <summary>Reads a rule from each line, as <see cref="IonRule.Parse"/> does. Lines that start with "# " are comments.</summary>
    /// <exception cref="InputException">A line is no rule, or there is none.</exception>
    public static IReadOnlyList<IonRule> ReadRules(string path, Action<string>? onWarning = null)
    {
        using var file = InputFile.Open(path);
        var lines = file.OpenText(onWarning);
        var rules = new List<IonRule>();
        while (lines.NextFilled())
        {
            try
            {
                rules.AddRange(EdamLine.IsComment(lines.Current.TrimStart()) ? [] : [IonRule.Parse(lines.Current.ToString())]);
            }
            catch (ArgumentException error)
            {
                throw lines.Error(error.Message);
            }
        }

        return rules.Count > 0 ? rules : throw file.Error(null, "there is no rule in it; expected lines such as 'K2Cl+ needs K+'");
    }
}
