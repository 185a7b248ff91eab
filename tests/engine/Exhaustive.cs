using Google.OrTools.LinearSolver;
using MathNet.Numerics.LinearAlgebra;

namespace Labeling.Engine.Tests;

/// <summary>The definitions applied to the letter: every cell is tested with a fresh model. It shares no code with the engine's solvers.</summary>
internal sealed class Exhaustive
{
    private readonly RandomProblem problem;
    private readonly int count, width;
    private readonly double[] observed, least, most;
    private readonly double[,] matrix;

    public Exhaustive(RandomProblem problem)
    {
        this.problem = problem;
        var signatures = problem.Library.Signatures;
        count = signatures.Count;
        width = 2 + Math.Max(problem.Spectrum.Channels[^1], signatures.Select(signature => signature.Channels[^1]).Concat(problem.Spectrum.Headroom.Select(entry => entry.Channel)).Max());
        observed = new double[width];
        matrix = new double[width, count];
        for (int i = 0; i < problem.Spectrum.Channels.Length; i++)
        {
            observed[problem.Spectrum.Channels[i]] = problem.Spectrum.Intensities[i] / problem.Spectrum.Total;
        }

        least = [.. observed.Select(b => b * (1 - problem.Options.PeakTolerance))];
        most = [.. observed.Select((b, channel) =>
            b * (1 + problem.Options.PeakTolerance) + problem.Spectrum.Headroom.Where(entry => entry.Channel == channel).Sum(entry => entry.Intensity) / problem.Spectrum.Total)];
        for (int j = 0; j < count; j++)
        {
            for (int e = 0; e < signatures[j].Channels.Length; e++)
            {
                matrix[signatures[j].Channels[e], j] = signatures[j].Abundances[e];
            }
        }

        BestError = Least(new double[count], [.. signatures.Select(_ => double.PositiveInfinity)], 0);
    }

    public double BestError { get; }

    /// <summary>The least error of every cell, by its key.</summary>
    public Dictionary<string, double> Cells()
    {
        var cuts = problem.Options.Thresholds.Values;
        int ranges = cuts.Count - 1;
        int[] chosen = [.. Enumerable.Range(0, count).Where(j => problem.Options.Ions?.Contains(problem.Library.Signatures[j].Name) ?? true)];
        var cells = new Dictionary<string, double>();
        for (int number = 0; number < Math.Pow(ranges, chosen.Length); number++)
        {
            double[] lower = new double[count], upper = [.. lower.Select(_ => double.PositiveInfinity)];
            int[] levels = [.. chosen.Select((_, digit) => number / (int)Math.Pow(ranges, digit) % ranges)];
            foreach (var (j, level) in chosen.Zip(levels))
            {
                (lower[j], upper[j]) = (cuts[level], level == ranges - 1 ? double.PositiveInfinity : cuts[level + 1]);
            }

            cells[Build.Key(chosen.Zip(levels, (j, level) => (problem.Library.Signatures[j].Name, level)))] = Least(lower, upper, 0);
        }

        return cells;
    }

    /// <summary>The least error with one quantity fixed.</summary>
    public double ErrorWith(string name, double quantity)
    {
        double[] lower = new double[count], upper = [.. lower.Select(_ => double.PositiveInfinity)];
        lower[problem.Library.IndexOf(name)] = upper[problem.Library.IndexOf(name)] = quantity;
        return Least(lower, upper, 0);
    }

    /// <summary>Tries both ways to obey each rule that offers a choice.</summary>
    private double Least(double[] lower, double[] upper, int ruleIndex)
    {
        var rules = problem.Options.Knowledge.Rules;
        if (lower.Zip(upper).Any(bounds => bounds.First > bounds.Second))
        {
            return double.PositiveInfinity;
        }

        if (ruleIndex == rules.Count)
        {
            return problem.Options.Distance == Distance.Euclidean ? LeastSquares(lower, upper) : LinearProgram(lower, upper);
        }

        double With(string ion, double from, double to)
        {
            double[] low = [.. lower], high = [.. upper];
            int j = problem.Library.IndexOf(ion);
            (low[j], high[j]) = (Math.Max(low[j], from), Math.Min(high[j], to));
            return Least(low, high, ruleIndex + 1);
        }

        var rule = rules[ruleIndex];
        return rule.Kind switch
        {
            RuleKind.Needs => Math.Min(With(rule.First, 0, 0), With(rule.Second, rule.Least, double.PositiveInfinity)),
            RuleKind.Excludes => Math.Min(With(rule.First, 0, 0), With(rule.Second, 0, 0)),
            _ => Least(lower, upper, ruleIndex + 1),
        };
    }

    /// <summary>The paper's form, with a pair of inequalities for each channel.</summary>
    private double LinearProgram(double[] lower, double[] upper)
    {
        using var solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false primal_feasibility_tolerance:1e-11 dual_feasibility_tolerance:1e-11 minimum_acceptable_pivot:1e-10 small_pivot_threshold:1e-10");
        Variable[] quantities = [.. lower.Zip(upper, (low, high) => solver.MakeNumVar(low, high, ""))];
        Constraint[] above = [.. most.Select(b => solver.MakeConstraint(double.NegativeInfinity, b))], below = [.. least.Select(b => solver.MakeConstraint(b, double.PositiveInfinity))];
        void Enter(int channel, Variable variable, double value)
        {
            above[channel].SetCoefficient(variable, value);
            below[channel].SetCoefficient(variable, value);
        }

        for (int channel = 0; channel < width; channel++)
        {
            var size = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Objective().SetCoefficient(size, 1);
            above[channel].SetCoefficient(size, -1);
            below[channel].SetCoefficient(size, 1);
            for (int j = 0; j < count; j++)
            {
                Enter(channel, quantities[j], matrix[channel, j]);
            }

            if (problem.Options.DriftCost is { } cost && observed[channel] > 0)
            {
                var supply = solver.MakeConstraint(0, most[channel]);
                bool stray = problem.Library.Signatures.All(signature => signature.BaseChannel != channel);
                foreach (int target in new[] { channel - 1, channel + 1 }.Where(target => stray || observed[target] > observed[channel]))
                {
                    var move = solver.MakeNumVar(0, least[channel], "");
                    solver.Objective().SetCoefficient(move, cost);
                    supply.SetCoefficient(move, 1);
                    Enter(channel, move, 1);
                    Enter(target, move, -1);
                }
            }
        }

        foreach (var rule in problem.Options.Knowledge.Rules.Where(rule => rule.Kind == RuleKind.Ratio))
        {
            Variable first = quantities[problem.Library.IndexOf(rule.First)], second = quantities[problem.Library.IndexOf(rule.Second)];
            solver.Add(first >= rule.Least * second);
            solver.Add(first <= rule.Most * second);
        }

        var status = solver.Solve();
        Assert.True(status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE, $"the exhaustive search ended with {status}");
        return status == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : double.PositiveInfinity;
    }

    /// <summary>The optimum has each quantity at a bound or free, so it is the best of all those choices that stays in the box.</summary>
    private double LeastSquares(double[] lower, double[] upper)
    {
        // The target of a channel with an interval is one more bounded unknown.
        int[] loose = [.. Enumerable.Range(0, width).Where(channel => most[channel] > least[channel])];
        int count = lower.Length + loose.Length, first = lower.Length;
        (lower, upper) = ([.. lower, .. new double[loose.Length]], [.. upper, .. loose.Select(channel => most[channel] - least[channel])]);
        var all = Matrix<double>.Build.Dense(width, count, (channel, j) => j < first ? matrix[channel, j] : loose[j - first] == channel ? -1 : 0);
        var target = Vector<double>.Build.Dense(least);
        double best = double.PositiveInfinity;
        for (int number = 0; number < Math.Pow(3, count); number++)
        {
            int[] choice = [.. Enumerable.Range(0, count).Select(j => number / (int)Math.Pow(3, j) % 3)];
            int[] free = [.. Enumerable.Range(0, count).Where(j => choice[j] == 2)];
            var x = Vector<double>.Build.Dense(count, j => choice[j] == 0 ? lower[j] : choice[j] == 1 ? upper[j] : 0);
            if (!x.All(double.IsFinite) || free.Length > width)
            {
                continue;
            }

            if (free.Length > 0)
            {
                var solution = Matrix<double>.Build.DenseOfColumnVectors(free.Select(all.Column)).QR().Solve(target - all * x);
                Array.ForEach([.. free.Index()], item => x[item.Item] = Math.Clamp(solution[item.Index], lower[item.Item], upper[item.Item]));
            }

            best = double.MinNumber(best, (all * x - target).L2Norm());
        }

        return best;
    }
}
