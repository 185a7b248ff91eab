namespace Labeling.Engine;

/// <summary>One explanation of a spectrum: a range for each signature.</summary>
/// <param name="Error">The least error of any quantities inside these ranges.</param>
/// <param name="Levels">The ions above range 0, in library order.</param>
public sealed record Label(double Error, IReadOnlyList<IonLevel> Levels);

/// <summary>An ion's range in a label.</summary>
/// <param name="Name">The signature's name.</param>
/// <param name="Level">The range, counted from 0.</param>
public readonly record struct IonLevel(string Name, int Level);
