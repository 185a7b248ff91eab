namespace Labeling.Engine;

/// <summary>The sign of the ions' charge.</summary>
public enum Polarity
{
    /// <summary>Cations.</summary>
    Positive,

    /// <summary>Anions.</summary>
    Negative,
}
