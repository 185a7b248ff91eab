namespace Labeling.Engine;

/// <summary>A signature with what a curator knows about it. Blank text is kept as null.</summary>
/// <param name="Signature">The name, polarity and pattern.</param>
public sealed record LibraryEntry(Signature Signature)
{
    /// <summary>The signature's name.</summary>
    public string Name => Signature.Name;

    /// <summary>The formula of the ion or compound, if known.</summary>
    public string? Formula { get; init => field = NullIfBlank(value); }

    /// <summary>The number of elementary charges, 1 or more, if known. The sign is the signature's polarity.</summary>
    public int? Charge
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentException(FormattableString.Invariant($"the charge of '{Name}' is {value}; expected 1 or more, with the sign given as polarity"));
    }

    /// <summary>The chemical class, such as <c>sulfate</c>.</summary>
    public string? Class { get; init => field = NullIfBlank(value); }

    /// <summary>Free keywords, sorted, each once whatever its letter case. A comma or semicolon separates two tags.</summary>
    public IReadOnlyList<string> Tags
    {
        get;
        init => field = Array.AsReadOnly<string>([.. value
            .SelectMany(text => text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.OrdinalIgnoreCase)]);
    } = [];

    /// <summary>Where the pattern comes from.</summary>
    public string? Source { get; init => field = NullIfBlank(value); }

    /// <summary>Free text.</summary>
    public string? Notes { get; init => field = NullIfBlank(value); }

    /// <summary>Whether it takes part in labeling.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>The same entry under another name.</summary>
    public LibraryEntry WithName(string name) => this with { Signature = new Signature(name, Signature.Polarity, Signature.Channels, Signature.Abundances) };

    /// <summary>The same entry for spectra of another polarity, or with null for all.</summary>
    public LibraryEntry WithPolarity(Polarity? polarity) => this with { Signature = new Signature(Name, polarity, Signature.Channels, Signature.Abundances) };

    private static string? NullIfBlank(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
