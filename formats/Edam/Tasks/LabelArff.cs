using Labeling.Common;

namespace Labeling.Formats;

/// <summary>The ARFF file of task 1: a row for each label, with the spectrum's number and a value for each signature.</summary>
internal sealed class LabelArff : IDisposable
{
    private readonly AtomicFile file;
    private readonly StreamWriter text;

    public LabelArff(string path, IReadOnlyList<string> names, EdamSettings settings)
    {
        file = new AtomicFile(path);
        text = new StreamWriter(file.Stream, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine($"% thresholds: {settings.Thresholds}");
        text.WriteLine($"% error bound: {Numbers.Format(settings.ErrorBound)}");
        text.WriteLine($"% signatures: {string.Join(' ', names)}");
        text.WriteLine("@relation label");
        text.WriteLine("@attribute specID real");
        for (int number = 1; number <= names.Count; number++)
        {
            text.WriteLine($"@attribute sigValue{Numbers.Format(number)} real");
        }

        text.WriteLine("@data");
    }

    public void WriteRow(long spectrum, IEnumerable<string> values) => text.WriteLine(string.Join(',', values.Prepend(Numbers.Format(spectrum))));

    public void Commit()
    {
        text.Flush();
        file.Commit();
    }

    /// <summary>The writer holds nothing but its buffer, which must not be flushed into a file that is being given up.</summary>
    public void Dispose() => file.Dispose();
}
