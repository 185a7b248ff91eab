namespace Labeling.Engine;

/// <summary>What the whole label set says about an ion.</summary>
public enum Presence
{
    /// <summary>Every label has it in range 0, and the best fit does not use it.</summary>
    Absent,

    /// <summary>Every label has it in range 0, but the best fit uses it.</summary>
    Minor,

    /// <summary>Neither present nor absent, or not proven to be either.</summary>
    Uncertain,

    /// <summary>Every label has it in the top range.</summary>
    Present,
}

/// <summary>One ion of a result.</summary>
/// <param name="Name">The signature's name.</param>
/// <param name="Presence">What the label set says about it.</param>
/// <param name="Quantity">Its quantity in the best fit.</param>
/// <param name="Min">Its least quantity within the error bound; above 0, it proves the ion is needed. Null without ranges or labels.</param>
/// <param name="Max">Its greatest quantity within the error bound. Null without ranges or labels.</param>
public readonly record struct IonResult(string Name, Presence Presence, double Quantity, double? Min, double? Max);
