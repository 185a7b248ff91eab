namespace Labeling.Engine;

/// <summary>A block with its solver and what the search has learnt about it. Reused from spectrum to spectrum.</summary>
internal sealed class Part(LabelOptions options, WorkMeter work, Arena arena) : IDisposable
{
    /// <summary>A cost on leeway that only breaks ties.</summary>
    private const double Trifle = 1e-6;

    private DenseSimplex? dense;
    private SingleRowSolver? single;
    private GlopSolver? glop;
    private LeastSquaresSolver? leastSquares;
    private RatioSolver? ratios;
    private RuleSolver? ruled;
    private int[] lowest = [], highest = [];
    private double[] nearest = [], residual = [];
    private bool hasNearest;

    public Block Block { get; } = new(arena);

    public BoxSolver Solver { get; private set; } = null!;

    /// <summary>The cells that fit.</summary>
    public CellList Cells { get; } = new();

    /// <summary>The best fit with no bounds on the quantities.</summary>
    public Fit Root => Solver.FitAt(0);

    /// <summary>The point that results report: of the best fits, one that keeps near the recorded peaks where their intervals leave a choice.</summary>
    public Span<double> BestPoint => hasNearest ? nearest : Root.Point;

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
        bool euclidean = options.Distance == Distance.Euclidean;
        if (!euclidean && !plain && SingleRowSolver.Suits(Block))
        {
            (Solver, hasNearest) = (single ??= new(Block, work), false);
            single.Begin(sameMatrix);
            return;
        }

        var quick = euclidean || plain || !DenseSimplex.Suits(Block) ? null : dense ??= new(Block, work);
        BoxSolver General() => euclidean ? leastSquares ??= new(Block, work) : glop ??= new(Block, work);
        var convex = quick is null ? General() : Block.Rules.Exists(static rule => rule.Rule.Kind == RuleKind.Ratio) ? (ratios ??= new(Block, work)) : (BoxSolver)quick;
        Solver = Block.Rules.Count > 0 ? (ruled ??= new(Block, work)).Over(convex) : convex;
        hasNearest = Block.LeewayCount > 0 && !plain;
        if (!hasNearest)
        {
            Solver.Begin(sameMatrix);
            return;
        }

        Buffers.Reserve(ref nearest, Block.ColumnCount);
        Buffers.Reserve(ref residual, Block.RowCount);
        FindNearest(euclidean);
        if (Solver == quick)
        {
            quick.Reprice(Trifle);
        }
        else
        {
            Solver.Begin(sameMatrix: false);
        }

        hasNearest = Block.CostAt(nearest, residual, options.Distance) <= Root.Cost + Tolerance.Gap;
    }

    public void Dispose()
    {
        dense?.Dispose();
        glop?.Dispose();
        ratios?.Dispose();
    }

    /// <summary>A trifling cost on leeway breaks the tie. Least squares has no linear cost, and sets out from the fit without leeway instead.</summary>
    private void FindNearest(bool euclidean)
    {
        if (euclidean)
        {
            var solver = leastSquares!;
            solver.Open(sameMatrix: false);
            solver.Upper[^Block.LeewayCount..].Clear();
            solver.Solve(-1, 0, double.PositiveInfinity);
            Block.Cap.CopyTo(solver.Upper);
            solver.Solve(0, 0, double.PositiveInfinity);
        }

        // Least squares knows no rules, so under rules its point may not stand.
        if (!euclidean || Block.Rules.Count > 0)
        {
            Block.SetLeewayCost(euclidean ? 0 : Trifle);
            Solver.Begin(sameMatrix: false);
            Block.SetLeewayCost(0);
        }

        Root.Point.CopyTo(nearest);
    }
}
