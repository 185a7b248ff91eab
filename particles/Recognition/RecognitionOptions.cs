namespace Labeling.Particles;

/// <summary>The settings of a <see cref="ParticleClassifier"/>. A value out of range throws <see cref="ArgumentException"/> when it is set.</summary>
public sealed record RecognitionOptions
{
    /// <summary>The least cosine that counts as a match. Raising it turns doubtful particles into unknown ones.</summary>
    public double Threshold
    {
        get;
        init => field = value is > 0 and <= 1
            ? value
            : throw new ArgumentException(FormattableString.Invariant($"the threshold is {value}; expected a cosine above 0 and at most 1"));
    } = 0.7;

    /// <summary>How many of the best matches of each polarity the rule tree looks at.</summary>
    public int Matches { get; init => field = value >= 1 ? value : throw new ArgumentException($"the number of matches is {value}; expected 1 or more"); } = 3;

    /// <summary>
    /// Whether a type needs a match in both polarities, as in the paper. Otherwise, when the rule tree gives no answer, a type
    /// that shares only one polarity with the particle may match on that one.
    /// </summary>
    public bool RequireBothPolarities { get; init; }

    /// <summary>
    /// Whether both polarities decide together, by the mean of their cosines, in place of the paper's rule tree. It compares square roots
    /// of intensities, so that one tall peak that two types share does not hide the smaller ones that part them.
    /// </summary>
    public bool Joint { get; init; }

    /// <summary>Whether to score in the integer arithmetic of the paper's signal processors (its section III).</summary>
    public bool FixedPoint { get; init; }
}
