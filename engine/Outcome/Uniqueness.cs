namespace Labeling.Engine;

/// <summary>Whether only one set of quantities has the best error (the paper's Theorems 2 and 3).</summary>
/// <param name="Solutions">Empty if so; otherwise two different best fits, as proof. Each lists its ions above 0.</param>
public sealed record Uniqueness(IReadOnlyList<IReadOnlyList<IonQuantity>> Solutions)
{
    /// <summary>Whether the best fit is the only one.</summary>
    public bool IsUnique => Solutions.Count == 0;
}

/// <summary>An ion's quantity in a fit.</summary>
/// <param name="Name">The signature's name.</param>
/// <param name="Quantity">Its share of the spectrum.</param>
public readonly record struct IonQuantity(string Name, double Quantity);
