using Labeling.Formats;

namespace Labeling.Cli;

/// <summary>The closing summary of what tables held and a command did not use. It also keeps a folder of like tables from repeating one doubt for each.</summary>
internal sealed class TableReport(Terminal terminal)
{
    private const int MostNamed = 8, MostRepeats = 3, MostRemembered = 1000;

    private readonly OrderedDictionary<string, bool> leftOut = [];
    private readonly OrderedDictionary<string, int> doubts = [];
    private string? place;

    public ReadOptions Listen(ReadOptions options) => options with
    {
        OnLayout = (path, _) => place = path,
        OnLeftOut = what => _ = leftOut.Count < MostRemembered && leftOut.TryAdd(what, true),
        OnWarning = Warn,
    };

    public void Complete(ReadOptions options)
    {
        foreach (var (doubt, count) in doubts.Where(doubt => doubt.Value > MostRepeats))
        {
            terminal.Warn($"and in {count - MostRepeats} more table(s): {doubt}");
        }

        if (leftOut.Count > 0)
        {
            terminal.Note($"left out: {string.Join(", ", leftOut.Keys.Take(MostNamed))}{(leftOut.Count > MostNamed ? $", and {leftOut.Count - MostNamed} more, which 'ionlabel info' lists" : "")}");
        }

        if (place is null && options.Layout is not null)
        {
            terminal.Warn("--layout had no effect, since no table was read");
        }
    }

    private void Warn(string message)
    {
        if (place is not null && message.StartsWith($"{place}, line ", StringComparison.Ordinal) && message[place.Length..].Split(": ", 2) is [_, var doubt] && (doubts.Count < MostRemembered || doubts.ContainsKey(doubt))
            && (doubts[doubt] = doubts.GetValueOrDefault(doubt) + 1) > MostRepeats)
        {
            return;
        }

        terminal.Warn(message);
    }
}
