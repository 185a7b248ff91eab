namespace Labeling.Engine;

/// <summary>A spectrum scaled to sum 1, beside its best fit with some library.</summary>
internal sealed class FittedSpectrum
{
    private readonly Lazy<Dictionary<int, double>> fitted;

    /// <param name="spectrum">The spectrum.</param>
    /// <param name="signatures">The library, in its order.</param>
    /// <param name="problem">Has the spectrum loaded.</param>
    public FittedSpectrum(Spectrum spectrum, Signature[] signatures, Formulation problem)
    {
        (Spectrum, Error) = (spectrum, problem.BestCost);
        foreach (var part in problem.Parts)
        {
            for (int column = 0; column < part.Block.SignatureCount; column++)
            {
                if (part.Root.Point[column] > Tolerance.Label)
                {
                    Ions.Add((signatures[part.Block.Signature[column]], part.Root.Point[column]));
                }
            }
        }

        DetectionLimit = spectrum.DetectionLimit();
        fitted = new(Mix);
    }

    public Spectrum Spectrum { get; }

    public double Error { get; }

    public List<(Signature Signature, double Quantity)> Ions { get; } = [];

    public double DetectionLimit { get; }

    public double Observed(int channel) => Spectrum.ShareAt(channel);

    public double Fitted(int channel) => fitted.Value.GetValueOrDefault(channel);

    public double QuantityOf(Signature signature) => Ions.Find(ion => ion.Signature == signature).Quantity;

    private Dictionary<int, double> Mix()
    {
        var sums = new Dictionary<int, double>();
        foreach (var (signature, quantity) in Ions)
        {
            for (int i = 0; i < signature.Channels.Length; i++)
            {
                sums[signature.Channels[i]] = sums.GetValueOrDefault(signature.Channels[i]) + quantity * signature.Abundances[i];
            }
        }

        return sums;
    }
}
