namespace Labeling.Formats;

/// <summary>A numeric wave of an Igor text.</summary>
/// <param name="Name">Its name, without quotes.</param>
/// <param name="Line">The line that declares it.</param>
/// <param name="Columns">The number of its columns; 1 unless it is a matrix.</param>
internal sealed record IgorWave(string Name, long Line, int Columns)
{
    /// <summary>Row by row.</summary>
    public List<double> Values { get; } = [];

    public int Rows => Values.Count / Columns;

    /// <summary>The scales of its rows (x) and its columns (y), where the file sets them.</summary>
    public IgorScale?[] Scales { get; } = new IgorScale?[2];

    /// <summary>Whether the values rise or fall throughout, as those of an axis do.</summary>
    public bool IsMonotonic => Columns == 1
        && Values.Where(double.IsFinite).ToList() is var finite && finite.Zip(finite.Skip(1), (above, below) => above.CompareTo(below)).Distinct().ToArray() is [not 0];
}
