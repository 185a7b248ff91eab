using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Takes results one at a time. A writer never closes the stream it was given.</summary>
public interface IResultWriter : IDisposable
{
    /// <summary>Adds one result.</summary>
    void Write(LabeledSpectrum labeled);

    /// <summary>Ends the output. Without this call, the last results may not have been written.</summary>
    void Complete();
}
