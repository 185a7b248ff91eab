using System.Globalization;
using System.Runtime.CompilerServices;

namespace Labeling.TestSupport;

/// <summary>Runs every test under a decimal-comma culture, so that code which leans on the locale fails.</summary>
internal static class DecimalCommaCulture
{
    [ModuleInitializer]
    internal static void Apply()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo.DefaultThreadCurrentCulture = culture;
    }
}
