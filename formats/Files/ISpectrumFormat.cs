namespace Labeling.Formats;

/// <summary>A format that <see cref="SpectrumFile"/> can recognise and read. Implementations keep no state.</summary>
internal interface ISpectrumFormat
{
    /// <summary>A short lower-case name, as <c>ionlabel info</c> prints it.</summary>
    string Name { get; }

    /// <summary>Decides quickly from the file's head, which is empty for a folder.</summary>
    bool Recognises(InputFile file);

    /// <summary>Streams the spectra. A bad record goes to <see cref="ReadOptions.Skip"/>; a fault that ends the file is thrown.</summary>
    IEnumerable<PeakList> Read(InputFile file, ReadOptions options);
}
