namespace Labeling.Formats;

/// <summary>The labels in force in a block of JCAMP-DX. A page's labels replace those of the page before it.</summary>
internal sealed class JcampBlock
{
    private readonly Dictionary<string, string> labels = [];
    private int tables, pages, ends;

    public string? this[string label] => labels.GetValueOrDefault(label);

    /// <summary>Whether its ##END= and that of a block around it have been read.</summary>
    public bool HasEnded => ends >= 2;

    public void Set(string label, string value)
    {
        pages += label == "page" ? 1 : 0;
        ends += label == "end" ? 1 : 0;

        // NMR files hold thousands of private labels.
        if (value.Length == 0)
        {
            labels.Remove(label);
        }
        else if (labels.ContainsKey(label) || labels.Count < (label.StartsWith('$') ? Limits.Fields / 10 : Limits.Fields))
        {
            labels[label] = value;
        }
    }

    /// <summary>A variable's entry in one of the lists that NTUPLES have in place of labels such as XFACTOR.</summary>
    public string? Entry(string list, char symbol)
    {
        string[] symbols = this["symbol"]?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        int index = Array.FindIndex(symbols, name => name.Length == 1 && char.ToUpperInvariant(name[0]) == symbol);
        return this[list]?.Split(',', StringSplitOptions.TrimEntries).ElementAtOrDefault(index) is { Length: > 0 } entry ? entry : null;
    }

    /// <summary>How many pages were declared, as the size of the variable that names them, and found since the last call. Null without both.</summary>
    public (double Declared, int Found)? EndPages()
    {
        (int found, pages) = (pages, 0);
        return found > 0 && this["page"]?.Split('=', StringSplitOptions.TrimEntries) is [[var symbol], _] && Numbers.Parse(Entry("vardim", char.ToUpperInvariant(symbol))) is { } declared
            ? (declared, found)
            : null;
    }

    /// <summary>What the labels say of the table that has just been read.</summary>
    public PeakRecord Describe(InputFile file, long line)
    {
        tables++;
        string title = this["title"] ?? file.Stem;
        var fields = new RecordFields();
        fields.Add("name", this["casname"] is { } compound && Numbers.IsWhole(title) ? compound : title);
        foreach (var (label, value) in labels.Where(pair => pair.Key is not ("title" or "npoints" or "end")))
        {
            fields.Add(label, value);
        }

        fields.Add("ionization", this["ionizationmode"]);

        // Retention times are in seconds here. A page is named as in T= 272.
        double? pageTime = this["page"]?.Split('=', StringSplitOptions.TrimEntries) is ["T" or "t", var time]
            ? Numbers.Parse(time) * (RetentionTime.SecondsIn(Entry("units", 'T')) ?? 1)
            : null;
        bool isOneOfMany = tables > 1 || this["page"] is not null || this["scannumber"] is not null;
        return fields.ToRecord(isOneOfMany ? $"{title}:{this["scannumber"] ?? Numbers.Format(tables)}" : title, file.Path, line) with
        {
            RetentionSeconds = RetentionTime.Seconds(this["retentiontime"], 1) ?? pageTime,
        };
    }
}
