namespace Labeling.Formats;

/// <summary>A term of the PSI-MS controlled vocabulary, as an mzML element carries it.</summary>
internal sealed record CvParam(string Accession, string Name, string Value, string Unit, string UnitName)
{
    public const string MzArray = "MS:1000514", IntensityArray = "MS:1000515", WavelengthArray = "MS:1000617";
    public const string Float32 = "MS:1000521", Float64 = "MS:1000523", Integer32 = "MS:1000519", Integer64 = "MS:1000522", Float16 = "MS:1000520";
    public const string NoCompression = "MS:1000576", Zlib = "MS:1000574", TruncatedZlib = "MS:1003088";
    public const string NumpressLinear = "MS:1002312", NumpressInteger = "MS:1002313", NumpressLogged = "MS:1002314";
    public const string NumpressLinearZlib = "MS:1002746", NumpressIntegerZlib = "MS:1002747", NumpressLoggedZlib = "MS:1002748";
    public const string PositiveScan = "MS:1000130", NegativeScan = "MS:1000129", ProfileSpectrum = "MS:1000128", OpticalSpectrum = "MS:1000804";
    public const string ScanStartTime = "MS:1000016", MsLevel = "MS:1000511", SelectedIonMz = "MS:1000744", SpectrumTitle = "MS:1000796";
    public const string ChargeState = "MS:1000041", ElectronIonization = "MS:1000389";

    /// <summary>The vocabulary that imzML adds.</summary>
    public const string Imaging = "IMS:";

    /// <summary>The seconds in its unit of time; 1 if it names none, and null if it names another.</summary>
    public double? UnitSeconds => Unit switch
    {
        "UO:0000028" => 0.001,
        "UO:0000010" or "MS:1000039" => 1,
        "UO:0000031" or "MS:1000038" => RetentionTime.Minute,
        "UO:0000032" => 60 * RetentionTime.Minute,
        _ => Unit + UnitName == "" ? 1 : RetentionTime.SecondsIn(UnitName),
    };

    public static CvParam? Find(List<CvParam> parameters, params ReadOnlySpan<string> accessions)
    {
        foreach (var parameter in parameters)
        {
            if (accessions.Contains(parameter.Accession))
            {
                return parameter;
            }
        }

        return null;
    }
}
