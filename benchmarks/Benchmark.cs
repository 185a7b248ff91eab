namespace Labeling.Benchmarks;

/// <summary>A named measurement that prints its figures as ratios taken in one run.</summary>
internal abstract class Benchmark(string name, string description)
{
    public string Name => name;

    public string Description => description;

    public abstract void Run();
}
