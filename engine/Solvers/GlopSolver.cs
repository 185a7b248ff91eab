using Google.OrTools.LinearSolver;

namespace Labeling.Engine;

/// <summary>
/// The block as a linear program for OR-Tools GLOP: Ax - over + under = b, minimising the sum of over and under. Limits on
/// ratios are further rows. One model serves all boxes, each solve starting from the last basis.
/// </summary>
internal sealed class GlopSolver(Block block, WorkMeter work) : BoxSolver(block, work), IDisposable
{
    /// <summary>
    /// Settings to try in turn. Presolve would throw the basis away, and the default tolerances of 1e-8 are coarser than that of
    /// a label. The later ones are for the nearly singular bases on which the first gives up.
    /// </summary>
    private static readonly string[] Attempts =
    [
        "use_preprocessing:false use_scaling:false use_dual_simplex:true" + Tight,
        "use_preprocessing:false use_scaling:false use_dual_simplex:false" + Tight,
        "use_preprocessing:true use_scaling:true use_dual_simplex:true" + Tight,
        "use_preprocessing:false use_scaling:true use_dual_simplex:false max_number_of_iterations:1000000",
        "use_preprocessing:true use_scaling:true use_dual_simplex:false max_number_of_iterations:1000000",
    ];

    private const string Tight = " primal_feasibility_tolerance:1e-11 dual_feasibility_tolerance:1e-11 ratio_test_zero_threshold:1e-13"
        + " drop_tolerance:1e-18 max_number_of_iterations:2000";

    private Solver? model;
    private Variable[] quantities = [];
    private Constraint[] rows = [];
    private Constraint? budget;
    private (Variable Variable, double Cost)[] costs = [];
    private double[] appliedLower = [], appliedUpper = [], residual = [];

    public override bool Solve(int from, int to, double limit) => Run(FitAt(to)) && FitAt(to).Cost <= limit;

    public override double Extreme(int column, int direction, double limit)
    {
        if (budget is null)
        {
            budget = model!.MakeConstraint();
            Array.ForEach(costs, term => budget.SetCoefficient(term.Variable, term.Cost));
        }

        var objective = model!.Objective();
        objective.Clear();
        objective.SetCoefficient(quantities[column], -direction);
        budget.SetUb(limit + Tolerance.Gap);
        bool feasible = Run(FitAt(1));
        budget.SetUb(double.PositiveInfinity);
        MinimiseCost();
        return feasible ? FitAt(1).Point[column] : double.NaN;
    }

    public void Dispose() => model?.Dispose();

    protected override void Prepare(bool sameMatrix)
    {
        // The budget row is dropped with the model, and the basis by Reset, so that no result depends on earlier spectra.
        if (!sameMatrix || model is null || budget is not null)
        {
            Build();
        }

        model!.Reset();
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i].SetBounds(Block.Observed[i], Block.Observed[i]);
        }
    }

    private void Build()
    {
        model?.Dispose();
        var solver = model = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString(Attempts[0]);
        budget = null;
        appliedLower = new double[Block.ColumnCount];
        appliedUpper = Block.Cap.ToArray();
        residual = new double[Block.RowCount];
        quantities = [.. appliedUpper.Select(cap => solver.MakeNumVar(0, cap, ""))];
        rows = [.. residual.Select(_ => solver.MakeConstraint())];
        var terms = new List<(Variable, double)>();
        for (int j = 0; j < quantities.Length; j++)
        {
            terms.Add((quantities[j], Block.LinearCost[j]));
            for (int e = Block.Start[j]; e < Block.Start[j + 1]; e++)
            {
                rows[Block.Row[e]].SetCoefficient(quantities[j], Block.Value[e]);
            }
        }

        foreach (var row in rows)
        {
            for (int sign = -1; sign <= 1; sign += 2)
            {
                var difference = solver.MakeNumVar(0, double.PositiveInfinity, "");
                row.SetCoefficient(difference, sign);
                terms.Add((difference, 1));
            }
        }

        foreach (var (rule, first, second) in Block.Rules.Where(rule => rule.Rule.Kind == RuleKind.Ratio))
        {
            AddRatio(solver.MakeConstraint(0, double.PositiveInfinity), first, second, rule.Least);
            if (double.IsFinite(rule.Most))
            {
                AddRatio(solver.MakeConstraint(double.NegativeInfinity, 0), first, second, rule.Most);
            }
        }

        costs = [.. terms];
        MinimiseCost();
    }

    private void AddRatio(Constraint row, int first, int second, double ratio)
    {
        row.SetCoefficient(quantities[first], 1);
        row.SetCoefficient(quantities[second], -ratio);
    }

    private void MinimiseCost()
    {
        var objective = model!.Objective();
        objective.Clear();
        Array.ForEach(costs, term => objective.SetCoefficient(term.Variable, term.Cost));
    }

    /// <summary>Solves the model within the box, and returns false if rules or the budget leave no point in it.</summary>
    private bool Run(Fit fit)
    {
        Work.Solves++;
        for (int j = 0; j < quantities.Length; j++)
        {
            if (Lower[j] != appliedLower[j] || Upper[j] != appliedUpper[j])
            {
                quantities[j].SetBounds(appliedLower[j] = Lower[j], appliedUpper[j] = Upper[j]);
            }
        }

        if (quantities.Length > 0 && !Optimise())
        {
            return false;
        }

        for (int j = 0; j < quantities.Length; j++)
        {
            fit.Point[j] = Math.Clamp(quantities[j].SolutionValue(), Lower[j], Upper[j]);
            fit.Slopes[j] = 0;
        }

        fit.Cost = Block.CostAt(fit.Point, residual, Distance.Manhattan);
        return true;
    }

    private bool Optimise()
    {
        var status = model!.Solve();
        bool Settled() => status == Solver.ResultStatus.OPTIMAL || (status == Solver.ResultStatus.INFEASIBLE && Block.Rules.Count > 0);
        if (!Settled())
        {
            for (int attempt = 1; attempt < Attempts.Length && !Settled(); attempt++)
            {
                model.Reset();
                model.SetSolverSpecificParametersAsString(Attempts[attempt]);
                status = model.Solve();
            }

            model.SetSolverSpecificParametersAsString(Attempts[0]);
        }

        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE
            ? status == Solver.ResultStatus.OPTIMAL
            : throw new InvalidOperationException($"GLOP ended with status {status} under every setting");
    }
}
