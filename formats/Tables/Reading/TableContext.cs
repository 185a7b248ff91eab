namespace Labeling.Formats;

/// <summary>One table being read, and what its user has been told so far. It outlasts the blocks of a file, so each thing is said once.</summary>
internal sealed class TableContext(TableReader table, ReadOptions options)
{
    /// <summary>A file with thousands of subtotals needs no more warnings than one with a few.</summary>
    private const int MostWarnings = 20;

    private readonly HashSet<string> said = [];

    public TableReader Table => table;

    public ReadOptions Options => options;

    public LayoutStatement Stated => options.Statement;

    /// <summary>Warns about the current row, unless the topic has come up before or the user has settled it.</summary>
    public void WarnOnce(string topic, Doubt? doubt, long? line = null)
    {
        if (doubt is not null && !Stated.Has(doubt.Key))
        {
            WarnOnce(topic, doubt.ToString(), line);
        }
    }

    public void WarnOnce(string topic, string message, long? line = null)
    {
        if (!(said.Count > MostWarnings && topic.Contains(':', StringComparison.Ordinal)) && said.Add(topic))
        {
            options.Warn($"{table.Path}, line {line ?? table.Line}: {message}");
        }
    }

    public bool HasSaid(string topic) => said.Contains(topic);

    /// <summary>Notes a column or row for the closing summary.</summary>
    public void LeaveOut(string what) => options.OnLeftOut?.Invoke(what);
}
