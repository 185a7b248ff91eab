namespace Labeling.Engine;

/// <summary>Converts between an error and its cost, the form in which it adds up over channels and blocks.</summary>
internal static class Metric
{
    public static double Cost(this Distance distance, double error) => distance == Distance.Euclidean ? error * error : Math.Abs(error);

    public static double Error(this Distance distance, double cost) => distance == Distance.Euclidean ? Math.Sqrt(cost) : cost;
}
