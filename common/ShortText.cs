namespace Labeling.Common;

/// <summary>Cuts a user's text before it is drawn.</summary>
internal static class ShortText
{
    /// <summary>The text, or its start and an ellipsis in <paramref name="longest"/> characters at most.</summary>
    public static string Of(string text, int longest) =>
        text.Length <= longest ? text : $"{text.AsSpan(0, longest - (char.IsLowSurrogate(text[longest - 1]) ? 2 : 1))}…";
}
