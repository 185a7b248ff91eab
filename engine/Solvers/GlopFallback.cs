namespace Labeling.Engine;

/// <summary>GLOP for the boxes that a quicker solver cannot settle. Its model is made only once a block needs it.</summary>
internal sealed class GlopFallback(Block block, WorkMeter work) : IDisposable
{
    private GlopSolver? glop;
    private bool isOpen;

    /// <summary>What the last solve left.</summary>
    public Fit Fit => glop!.FitAt(1);

    /// <summary>Notes that the block has changed.</summary>
    public void Forget() => isOpen = false;

    /// <summary>The solver, in the box of another.</summary>
    public GlopSolver In(BoxSolver box)
    {
        work.Fallbacks++;
        glop ??= new GlopSolver(block, work);
        if (!isOpen)
        {
            glop.Open(sameMatrix: false);
            isOpen = true;
        }

        glop.CopyBox(box);
        return glop;
    }

    public void Dispose() => glop?.Dispose();
}
