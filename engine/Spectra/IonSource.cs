namespace Labeling.Engine;

/// <summary>How the ions were made. It decides which substances and ions a peak may be named for.</summary>
public enum IonSource
{
    /// <summary>Laser desorption and ionisation, as in an ATOFMS.</summary>
    Laser,

    /// <summary>Electron ionisation, as in an aerosol mass spectrometer or a GC-MS.</summary>
    Electron,
}

internal static class IonSourceWords
{
    /// <summary>The word that options and files use.</summary>
    public static string Word(this IonSource source) => source == IonSource.Laser ? "laser" : "ei";
}
