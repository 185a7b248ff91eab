using Labeling.Benchmarks;

var all = typeof(Benchmark).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(type => (Benchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (args.Length == 0 || args.Any(name => all.All(benchmark => benchmark.Name != name)))
{
    Console.Error.WriteLine("Usage: dotnet run --project benchmarks -- NAME...");
    all.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Description}"));
    return 2;
}

foreach (var benchmark in args.Select(name => all.Single(benchmark => benchmark.Name == name)))
{
    Console.WriteLine($"# {benchmark.Name}: {benchmark.Description}");
    benchmark.Run();
}

return 0;
