using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition;

/// <summary>
/// Chooses the rule that suits the data. The background rule hands its first component half of every scan whether or not there is a
/// background, and the plain rule may spread a true background over all spectra, so both are fitted and compared.
/// </summary>
/// <param name="solver">Fits under one rule.</param>
/// <param name="most">The most components that the data allow.</param>
/// <param name="progress">Hears of all the fits as of one.</param>
internal sealed class RuleChoice(PlcaSolver solver, int most, Action<FitProgress>? progress)
{
    /// <summary>A steady profile departs from its median by less than this share of its sum.</summary>
    private const double SteadyDeparture = 0.2;

    /// <summary>A lasting profile is above this share of its mean in nine scans of ten.</summary>
    private const double LastingLevel = 0.1;

    /// <summary>Spectra with more than this share in common hold a background. Those of unrelated compounds have below 0.2.</summary>
    private const double CommonShare = 0.3;

    /// <summary>A fit is clearly better if it divides the divergence by this. A component that fits only noise does much less.</summary>
    private const double ClearGain = 1.2;

    /// <summary>A gain of divergence below this is negligible even in data without noise.</summary>
    private const double Negligible = 1e-3;

    /// <summary>A profile with this correlation to the sum of the others rises and falls with them.</summary>
    private const double Following = 0.5;

    private const int ProbeComponents = 3, MostFits = 5;

    private int fits;
    private long iterations;
    private bool? spreads;

    /// <summary>The fit to report. It has one component more than <paramref name="count"/> only if it may, and that is then the background.</summary>
    public PlcaSolution Choose(int count, bool mayAddBackground)
    {
        var paper = Solve(count, ActivationRule.Background);
        var best = EndingPlain(paper, count);

        // A user who knows the number of compounds asks for that number, and the background must not displace one of them.
        if (mayAddBackground && count < most && EndingPlain(Solve(count + 1, ActivationRule.Background), count + 1) is { Background: not null } wider
            && (ClearlyBeats(wider, best) || HalvesResidual(wider, best)))
        {
            return wider;
        }

        return IsSteady(paper, 0) && !ClearlyBeats(best, paper) ? paper : best;
    }

    /// <summary>
    /// The fit for a count that evidence has chosen, in which a true background is already counted. Shared ions are not, since they
    /// rise and fall with the compounds, so they get a component more.
    /// </summary>
    public PlcaSolution ChooseFor(int count)
    {
        var paper = Solve(count, ActivationRule.Background);
        var finished = solver.Finish(paper);
        if (count > 1 && count < most && !IsSteady(finished, 0) && IsEntangled(finished)
            && solver.Finish(Solve(count + 1, ActivationRule.Background)) is var wider && KindOfBackground(wider) == ComponentKind.Shared)
        {
            return wider;
        }

        var best = BetterPlain(finished, count);
        return IsSteady(paper, 0) && !ClearlyBeats(best, paper) ? paper : best;
    }

    /// <summary>What the component that began as the background has become. A peak is no background.</summary>
    public static ComponentKind KindOfBackground(PlcaSolution solution)
    {
        int k = solution.Background!.Value;
        double[] own = solution.State.Intensities.Column(k);
        return IsSteady(solution, k) ? ComponentKind.Background
            : Correlation.Pearson(own, solution.Score.Totals.Zip(own, (total, part) => total - part)) > Following ? ComponentKind.Shared
            : ComponentKind.Active;
    }

    private static bool ClearlyBeats(PlcaSolution one, PlcaSolution other) => ClearGain * one.Score.Divergence + Negligible < other.Score.Divergence;

    /// <summary>Where many channels hold only a few counts, their noise swamps the divergence, and a missing compound shows in R2 alone.</summary>
    private static bool HalvesResidual(PlcaSolution one, PlcaSolution other) => 2 * (100 - one.Score.R2) + 1 < 100 - other.Score.R2;

    /// <summary>A component's intensities in rising order, without the blank scans.</summary>
    private static double[] Levels(PlcaSolution solution, int component) => [.. solution.State.Intensities.Column(component).Where((_, t) => solution.Score.Totals[t] > 0).Order()];

    private static bool IsSteady(PlcaSolution solution, int component)
    {
        double[] levels = Levels(solution, component);
        return levels.Sum(level => Math.Abs(level - levels[levels.Length / 2])) < SteadyDeparture * levels.Sum();
    }

    /// <summary>The better of a background fit that is finished with the plain rule and a plain fit, with its background if it has one.</summary>
    private PlcaSolution EndingPlain(PlcaSolution paper, int count)
    {
        var finished = solver.Finish(paper);
        return IsEntangled(finished) ? finished : BetterPlain(finished, count);
    }

    private PlcaSolution BetterPlain(PlcaSolution finished, int count)
    {
        var best = new[] { Solve(count, ActivationRule.Plain), finished }.MinBy(solution => solution.Score.Divergence)!;
        var steady = Enumerable.Range(0, best.State.Count).Where(k => IsSteady(best, k));
        return best with { Background = steady.Cast<int?>().MaxBy(k => best.State.Intensities.Column(k!.Value).Sum()) };
    }

    /// <summary>
    /// Whether the first component is a background that the plain rule cannot set apart, such as the fragments that all derivatised
    /// compounds give. It need not be steady, but it is always there, and a plain fit with few components has it in every spectrum.
    /// That fit has the lower divergence and the worse spectra.
    /// </summary>
    private bool IsEntangled(PlcaSolution solution)
    {
        double[] levels = Levels(solution, 0);
        return levels[levels.Length / 10] > LastingLevel * levels.Average() && (spreads ??= PlainSpectraShareMuch());
    }

    private bool PlainSpectraShareMuch()
    {
        var state = Solve(Math.Min(ProbeComponents, most), ActivationRule.Plain, centred: false).State;
        return state.Count > 1 && Enumerable.Range(0, state.Spectra.Rows).Sum(m => Enumerable.Range(0, state.Count).Min(k => state.Spectra[m, k])) > CommonShare;
    }

    private PlcaSolution Solve(int count, ActivationRule rule, bool centred = true)
    {
        int before = fits++;
        return solver.Solve(count, rule, centred, step => progress?.Invoke(new FitProgress(Interlocked.Increment(ref iterations), Math.Min((before + step.Fraction) / MostFits, 1))));
    }
}
