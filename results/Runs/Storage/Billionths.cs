namespace Labeling.Results;

/// <summary>Errors and quantities to the nine decimals that every output has. As whole numbers they take half the room.</summary>
internal static class Billionths
{
    private const double Scale = 1e9;

    public static long Of(double share) => (long)(share * Scale + 0.5);

    public static long? Of(double? share) => share is { } value ? Of(value) : null;

    public static double Share(double billionths) => billionths / Scale;

    public static double? Share(double? billionths) => billionths / Scale;

    public static double? Round(double? share) => Share(Of(share));
}
