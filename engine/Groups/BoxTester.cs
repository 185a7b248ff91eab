namespace Labeling.Engine;

/// <summary>A signature that may lie above range 0 in a label of one spectrum.</summary>
/// <param name="Signature">Its position in the library.</param>
/// <param name="Part">Its block.</param>
/// <param name="Column">Its column in that block.</param>
/// <param name="Lowest">No label has it in a lower range.</param>
/// <param name="Highest">No label has it in a higher range.</param>
internal readonly record struct OpenIon(int Signature, int Part, int Column, int Lowest, int Highest);

/// <summary>The feasibility test for whole spectra: whether one has a label inside a box. It keeps the last spectrum loaded.</summary>
internal sealed class BoxTester(LabelSetup setup, GroupWork work) : IDisposable
{
    /// <summary>In a box, the level of a signature that may take any range.</summary>
    public const int Free = -1;

    private readonly Workspace workspace = new(setup);
    private readonly Thresholds thresholds = setup.Options.Thresholds;
    private Spectrum? loaded;
    private Formulation problem = null!;

    /// <summary>How much a label may cost above the best fit.</summary>
    private double room;

    /// <summary>The open ions of a spectrum, block by block, and their quantities in its best fit; null if it has no label.</summary>
    /// <param name="spectrum">Not empty.</param>
    /// <param name="narrow">Whether to spend solves on making each ion's lowest and highest range tight.</param>
    public (OpenIon[] Ions, double[] Point)? Open(Spectrum spectrum, bool narrow)
    {
        Load(spectrum);
        if (room < 0)
        {
            return null;
        }

        long before = workspace.Work.Solves;
        problem.OpenRanges(problem.BestCost + room);
        List<OpenIon> ions = [];
        for (int p = 0; p < problem.Parts.Length; p++)
        {
            var part = problem.Parts[p];
            if (narrow && problem.AllowsShortcuts)
            {
                RangeProbe.Narrow(part, thresholds, part.Root.Cost + room);
            }

            for (int column = 0; column < part.Block.SignatureCount; column++)
            {
                if (part.Highest[column] > 0)
                {
                    ions.Add(new OpenIon(part.Block.Signature[column], p, column, part.Lowest[column], part.Highest[column]));
                }
            }
        }

        work.AddSteps(workspace.Work.Solves - before);
        return ([.. ions], [.. ions.Select(ion => problem.Parts[ion.Part].Root.Point[ion.Column])]);
    }

    /// <summary>Whether the box holds a point within the spectrum's error bound.</summary>
    /// <param name="spectrum">Not empty.</param>
    /// <param name="ions">Its open ions. The box must leave all others free or in range 0.</param>
    /// <param name="box">A range, or <see cref="Free"/>, for each signature of the library.</param>
    /// <param name="point">If the answer is yes, takes the open ions' quantities at such a point.</param>
    public bool Fits(Spectrum spectrum, OpenIon[] ions, int[] box, Span<double> point)
    {
        Load(spectrum);
        long before = workspace.Work.Solves;
        double left = room;
        for (int start = 0, end = 0; start < ions.Length && left >= 0; start = end)
        {
            while (end < ions.Length && ions[end].Part == ions[start].Part)
            {
                end++;
            }

            var part = problem.Parts[ions[start].Part];
            var fit = BestInside(part, ions.AsSpan(start..end), box, part.Root.Cost + left);
            left = fit is null ? -1 : Math.Max(0, left - Math.Max(0, fit.Cost - part.Root.Cost));
            for (int i = start; i < end && fit is not null; i++)
            {
                point[i] = fit.Point[ions[i].Column];
            }
        }

        work.AddSteps(workspace.Work.Solves - before);
        return left >= 0;
    }

    public bool IsInRange(double quantity, int level) => level == Free || (quantity >= thresholds.Lower(level) && quantity <= thresholds.Upper(level));

    public void Dispose() => workspace.Dispose();

    private Fit? BestInside(Part part, ReadOnlySpan<OpenIon> ions, int[] box, double limit)
    {
        bool holdsRoot = true;
        foreach (var ion in ions)
        {
            if (box[ion.Signature] is not Free and int level)
            {
                part.Solver.Confine(ion.Column, thresholds, level, level);
                holdsRoot &= IsInRange(part.Root.Point[ion.Column], level);
            }
        }

        var fit = holdsRoot ? part.Root : part.Solver.Solve(0, 1, limit) ? part.Solver.FitAt(1) : null;
        foreach (var ion in ions)
        {
            part.Solver.Release(ion.Column);
        }

        return fit;
    }

    private void Load(Spectrum spectrum)
    {
        if (spectrum != loaded)
        {
            long before = workspace.Work.Solves;
            (loaded, problem) = (spectrum, workspace.Load(spectrum));
            var distance = setup.Options.Distance;
            room = distance.Cost(setup.BoundFor(distance.Error(problem.BestCost)) + Tolerance.Label) - problem.BestCost;
            work.AddSteps(1 + workspace.Work.Solves - before);
        }
    }
}
