namespace Labeling.Common;

/// <summary>Cuts a user's text before it is shown.</summary>
internal static class ShortText
{
    private const int NamesShown = 5;

    /// <summary>The first few names, for a history and for messages.</summary>
    public static string Some(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(NamesShown)) + (names.Count > NamesShown ? $" and {names.Count - NamesShown} more" : "");

    /// <summary>The text, or its start and an ellipsis in <paramref name="longest"/> characters at most.</summary>
    public static string Of(string text, int longest) =>
        text.Length <= longest ? text : $"{text.AsSpan(0, longest - (char.IsLowSurrogate(text[longest - 1]) ? 2 : 1))}…";
}
