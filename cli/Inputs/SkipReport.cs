using Labeling.Common;

namespace Labeling.Cli;

/// <summary>Reports skipped input. The first fault is held back: if nothing else follows, it is the command's one line of error.</summary>
internal sealed class SkipReport(Terminal terminal)
{
    private InputException? held;
    private bool anyRead;

    /// <summary>How many things were read or skipped.</summary>
    public long Events { get; private set; }

    public void Add(InputException problem)
    {
        if (Events++ == 0)
        {
            held = problem;
            return;
        }

        Release();
        terminal.Skip(problem);
    }

    public void NoteSuccess()
    {
        Events++;
        anyRead = true;
        Release();
    }

    public void FailIfNothingWasRead(IReadOnlyList<string> inputs)
    {
        if (!anyRead)
        {
            throw held ?? new InputException(
                inputs.Count == 1 ? inputs[0] : $"{inputs.Count} inputs", null, Events == 0 ? "there are no spectra in it" : "no spectrum could be read");
        }
    }

    private void Release()
    {
        if (held is not null)
        {
            terminal.Skip(held);
            held = null;
        }
    }
}
