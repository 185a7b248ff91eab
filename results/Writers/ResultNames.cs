using Labeling.Engine;

namespace Labeling.Results;

/// <summary>The words that every output uses for the values of a result.</summary>
internal static class ResultNames
{
    /// <summary>"labeled", "no-label" or "empty".</summary>
    public static string Of(LabelStatus status) => status switch
    {
        LabelStatus.Labeled => "labeled",
        LabelStatus.NoLabel => "no-label",
        _ => "empty",
    };

    /// <summary>"present", "uncertain", "minor" or "absent".</summary>
    public static string Of(Presence presence) => presence switch
    {
        Presence.Present => "present",
        Presence.Uncertain => "uncertain",
        Presence.Minor => "minor",
        _ => "absent",
    };

    /// <summary>"positive" or "negative".</summary>
    public static string Of(Polarity polarity) => polarity == Polarity.Positive ? "positive" : "negative";
}
