namespace Labeling.Engine;

/// <summary>A block with its solver and what the search has learnt about it. Reused from spectrum to spectrum.</summary>
internal sealed class Part(LabelOptions options, WorkMeter work) : IDisposable
{
    private DenseSimplex? dense;
    private GlopSolver? glop;
    private LeastSquaresSolver? leastSquares;
    private RuleSolver? ruled;
    private int[] lowest = [], highest = [];

    public Block Block { get; } = new();

    public BoxSolver Solver { get; private set; } = null!;

    /// <summary>The cells that fit.</summary>
    public CellList Cells { get; } = new();

    /// <summary>The best fit with no bounds on the quantities.</summary>
    public Fit Root => Solver.FitAt(0);

    /// <summary>For each signature column, the lowest range that is not ruled out; after the search, the lowest of any label.</summary>
    public Span<int> Lowest => lowest.AsSpan(0, Block.SignatureCount);

    /// <summary>The counterpart of <see cref="Lowest"/>. Both are 0 for a column that gets no range.</summary>
    public Span<int> Highest => highest.AsSpan(0, Block.SignatureCount);

    /// <summary>Picks a solver for the block as it now stands and finds the best fit.</summary>
    /// <param name="plain">Whether to take GLOP even where the dense kernel would do.</param>
    /// <param name="sameMatrix">Whether only the observed rows have changed since the last call.</param>
    public void SolveRoot(bool plain, bool sameMatrix)
    {
        Buffers.Reserve(ref lowest, Block.SignatureCount);
        Buffers.Reserve(ref highest, Block.SignatureCount);
        Solver = options.Distance == Distance.Euclidean ? leastSquares ??= new(Block, work)
            : plain || Block.Rules.Count > 0 || !DenseSimplex.Suits(Block) ? glop ??= new(Block, work)
            : dense ??= new(Block, work);
        if (Block.Rules.Count > 0 && Block.Rules.Exists(rule => rule.Rule.Kind != RuleKind.Ratio))
        {
            ruled ??= new(Block, work, options.Distance);
            ruled.Relaxation = Solver;
            Solver = ruled;
        }

        Solver.Begin(sameMatrix);
    }

    public void Dispose()
    {
        dense?.Dispose();
        glop?.Dispose();
    }
}
