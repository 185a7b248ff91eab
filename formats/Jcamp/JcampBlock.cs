namespace Labeling.Formats;

/// <summary>The labels in force in a block of JCAMP-DX. A page's labels replace those of the page before it.</summary>
internal sealed class JcampBlock
{
    private readonly Dictionary<string, string> labels = [];
    private int tables;

    public string? this[string label] => labels.GetValueOrDefault(label);

    public void Set(string label, string value)
    {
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

        // Retention times are in seconds here. A page is named as in T= 272.
        double? pageTime = this["page"]?.Split('=', StringSplitOptions.TrimEntries) is ["T" or "t", var time]
            ? Numbers.Parse(time) * (Words.Key(Entry("units", 'T')) == "minutes" ? 60 : 1)
            : null;
        bool isOneOfMany = tables > 1 || this["page"] is not null || this["scannumber"] is not null;
        return fields.ToRecord(isOneOfMany ? $"{title}:{this["scannumber"] ?? Numbers.Format(tables)}" : title, file.Path, line) with
        {
            RetentionSeconds = Numbers.Parse(this["retentiontime"]) ?? pageTime,
        };
    }
}
