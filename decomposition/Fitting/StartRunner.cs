using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>Runs the starts of a fit in parallel and keeps the best, with progress and cancellation.</summary>
internal sealed class StartRunner(FitOptions options, int starts, int iterationsPerStart, Action<FitProgress>? progress, CancellationToken cancellation)
{
    private long iterations;
    private long settled;

    /// <summary>The result with the least loss; of equals, the earliest, so that the thread count changes nothing.</summary>
    public (T Result, Convergence Convergence) Best<T>(Func<Start, (T Result, double Loss)> fit)
    {
        var best = OrderedPipeline.Map(Enumerable.Range(0, starts), Math.Min(options.Threads, starts), 1, () => 0, (_, index) =>
        {
            var start = new Start(this, index, new SeededRandom(options.Seed, index));
            var (result, loss) = fit(start);
            Interlocked.Add(ref settled, Math.Max(iterationsPerStart - start.AllIterations, 0));
            return (Result: result, Loss: double.IsFinite(loss) ? loss : double.PositiveInfinity, Convergence: new Convergence(start.Reason, start.Iterations, index + 1, starts));
        }).MinBy(outcome => outcome.Loss);

        return double.IsFinite(best.Loss)
            ? (best.Result, best.Convergence)
            : throw new InvalidDataException("the fit broke down numerically in every start; try fewer components");
    }

    private void Count()
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Invoke(new FitProgress(Interlocked.Increment(ref iterations), Interlocked.Increment(ref settled) / ((double)starts * iterationsPerStart)));
    }

    /// <summary>One start: its random numbers and its loop.</summary>
    internal sealed class Start(StartRunner runner, int index, SeededRandom random)
    {
        public int Index => index;

        public SeededRandom Random => random;

        public StopReason Reason { get; private set; } = StopReason.Solved;

        /// <summary>The iterations of the last loop.</summary>
        public int Iterations { get; private set; }

        public int AllIterations { get; private set; }

        /// <summary>Repeats a step, which returns the relative change it made, until that is below the tolerance.</summary>
        public void Iterate(int limit, double tolerance, Func<double> step)
        {
            (Reason, Iterations) = (StopReason.IterationLimit, 0);
            while (Iterations < limit && Reason != StopReason.Converged)
            {
                Reason = step() < tolerance ? StopReason.Converged : Reason;
                Iterations++;
                AllIterations++;
                runner.Count();
            }
        }
    }
}
