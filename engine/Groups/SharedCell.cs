namespace Labeling.Engine;

/// <summary>A label as a key: the signatures above range 0, by rising position in the library. Shorter ones sort first.</summary>
internal readonly record struct SharedCell((int Signature, int Level)[] Ions) : IComparable<SharedCell>
{
    public bool Equals(SharedCell other) => Ions.AsSpan().SequenceEqual(other.Ions);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        foreach (var (signature, level) in Ions)
        {
            hash.Add(signature * Thresholds.MaxRanges + level);
        }

        return hash.ToHashCode();
    }

    public int CompareTo(SharedCell other) =>
        Ions.Length != other.Ions.Length ? Ions.Length.CompareTo(other.Ions.Length) : Ions.AsSpan().SequenceCompareTo(other.Ions);
}
