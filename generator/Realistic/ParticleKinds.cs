using System.Globalization;

namespace Labeling.Generator;

/// <summary>An ion of a particle kind.</summary>
/// <param name="Name">Its name among the built-in ions.</param>
/// <param name="Frequency">The share of the kind's particles that show it.</param>
/// <param name="Weight">Its median signal when it does, relative to the kind's other ions.</param>
internal readonly record struct KindIon(string Name, double Frequency, double Weight);

/// <summary>A family of particles.</summary>
/// <param name="Name">What an aerosol chemist would call it.</param>
/// <param name="Share">Its share of all particles over a day.</param>
/// <param name="Micrometres">Its median diameter.</param>
/// <param name="PeakHour">The hour at which it is commonest.</param>
/// <param name="Cations">The ions of the positive spectrum.</param>
/// <param name="Anions">The ions of the negative spectrum.</param>
internal sealed record ParticleKind(string Name, double Share, double Micrometres, double PeakHour, KindIon[] Cations, KindIon[] Anions);

/// <summary>
/// The kinds that ambient single-particle studies commonly report, with their usual marker ions. The figures are plausible
/// round numbers and not measurements. As in real air, ions on one m/z occur in different kinds and sometimes in the same one:
/// K+ and C3H3+, Al+ and C2H3+, Fe+ and CaO+, V+ and C4H3+, Mg+ and C2+.
/// </summary>
internal static class ParticleKinds
{
    public static IReadOnlyList<ParticleKind> All { get; } =
    [
        Kind("sea-salt", 0.16, 1.8, 15,
            "Na+ 1 50, K+ 0.8 8, Mg+ 0.7 8, Ca+ 0.5 4, Na2+ 0.6 5, Na2O+ 0.5 5, Na2OH+ 0.5 5, Na2Cl+ 0.85 14, NaKCl+ 0.25 3, Na3Cl2+ 0.3 4, Na2NO3+ 0.25 4, Na3SO4+ 0.2 4",
            "Cl- 0.9 30, NaCl2- 0.7 16, NaCl- 0.4 5, (NaCl)2Cl- 0.3 5, MgCl3- 0.3 6, O- 0.6 6, OH- 0.4 4, NO2- 0.6 14, NO3- 0.6 16, Na(NO3)2- 0.25 5, Br- 0.2 4"),
        Kind("dust", 0.13, 2.2, 13,
            "Al+ 0.9 22, Ca+ 0.8 22, K+ 0.85 18, Na+ 0.8 12, Fe+ 0.75 18, Mg+ 0.5 6, Li+ 0.3 3, Si+ 0.3 3, Ti+ 0.25 6, TiO+ 0.25 6, CaO+ 0.35 7, CaOH+ 0.4 7, Ca2O+ 0.2 4, Ba+ 0.1 5",
            "SiO3- 0.85 22, SiO2- 0.75 14, AlO2- 0.5 9, AlO- 0.4 5, O- 0.8 12, OH- 0.6 7, PO3- 0.45 12, PO2- 0.35 7, NO2- 0.6 14, NO3- 0.55 12, Cl- 0.4 6, AlSiO4- 0.2 4"),
        Kind("soot", 0.15, 0.25, 8,
            "C+ 0.95 20, C2+ 0.8 10, C3+ 1 30, C4+ 0.8 12, C5+ 0.7 10, C6+ 0.3 3, C7+ 0.35 4, C11+ 0.15 3, C3H+ 0.4 5, Ca+ 0.4 14, Na+ 0.35 6, K+ 0.25 6",
            "C2- 1 28, C3- 0.9 18, C4- 0.9 20, C- 0.6 6, C5- 0.6 9, C6- 0.55 8, C8- 0.25 4, C2H- 0.4 5, HSO4- 0.45 14, NO2- 0.3 7, NO3- 0.3 7, PO3- 0.2 6"),
        Kind("organic", 0.2, 0.5, 16,
            "C2H3+ 0.95 18, C3H+ 0.8 12, C3H3+ 0.8 12, C2H3O+ 0.85 18, C+ 0.7 8, C3+ 0.7 10, C2H5+ 0.5 7, C3H2+ 0.5 6, C3H5+ 0.4 6, C4H2+ 0.45 6, C4H3+ 0.5 7, C4H7+ 0.25 5, C5H3+ 0.35 5, C6H5+ 0.3 5, C7H7+ 0.25 4, NH4+ 0.55 9, NO+ 0.4 8, K+ 0.35 12",
            "HSO4- 0.9 36, NO3- 0.75 26, NO2- 0.6 12, CN- 0.55 8, SO3- 0.35 5, H(NO3)2- 0.3 7, H(HSO4)2- 0.25 6, HC2O4- 0.25 5, HCOO- 0.25 4, CH3COO- 0.25 4, C2H- 0.3 4"),
        Kind("biomass", 0.17, 0.4, 21,
            "K+ 1 60, Na+ 0.55 8, C3+ 0.55 7, C+ 0.45 5, C2H3+ 0.5 7, C3H+ 0.4 5, C2H3O+ 0.45 7, K2Cl+ 0.4 9, K3SO4+ 0.3 7, K2OH+ 0.15 4, C16H10+ 0.12 4",
            "CN- 0.95 24, CNO- 0.8 14, HSO4- 0.7 22, NO3- 0.65 18, NO2- 0.65 14, HCOO- 0.5 7, CH3COO- 0.5 7, C3H3O2- 0.4 6, Cl- 0.4 7, KCl2- 0.2 5, C2- 0.35 5"),
        Kind("amine", 0.06, 0.6, 4,
            "N(CH3)3+ 0.8 22, C3H8N+ 0.7 14, C5H12N+ 0.7 24, C6H14N+ 0.2 6, NH4+ 0.7 10, CH4N+ 0.4 7, C2H3+ 0.7 10, C3H+ 0.5 6, C2H3O+ 0.6 9, K+ 0.5 12, C3+ 0.5 6",
            "NO3- 0.95 36, HSO4- 0.85 30, NO2- 0.6 12, H(NO3)2- 0.5 10, CH3SO3- 0.25 7, CN- 0.4 6"),
        Kind("ship", 0.05, 0.35, 11,
            "V+ 1 30, VO+ 0.95 26, Ni+ 0.65 9, Fe+ 0.6 9, Na+ 0.6 9, Ca+ 0.45 8, C3+ 0.5 7, C+ 0.4 5, C2H3+ 0.3 4",
            "HSO4- 1 55, SO3- 0.5 8, SO4- 0.45 8, H(HSO4)2- 0.35 8, C2- 0.4 6, C4- 0.3 5, VO3- 0.3 6"),
        Kind("industrial", 0.08, 0.8, 2,
            "Fe+ 0.7 24, Zn+ 0.6 16, Pb+ 0.6 20, K+ 0.8 18, Na+ 0.8 14, Cu+ 0.35 10, Mn+ 0.35 8, Cr+ 0.2 8, Ba+ 0.3 12, BaO+ 0.3 8, Mo+ 0.3 9, Sn+ 0.3 9, Sb+ 0.3 8, Cd+ 0.1 6, ZnCl+ 0.2 6",
            "Cl- 0.75 22, NO2- 0.8 20, NO3- 0.8 22, HSO4- 0.5 14, PO3- 0.4 10, O- 0.4 6, FeO2- 0.3 7, FeCl3- 0.15 6, ZnCl3- 0.3 8, F- 0.2 5"),
    ];

    private static ParticleKind Kind(string name, double share, double micrometres, double peakHour, string cations, string anions) =>
        new(name, share, micrometres, peakHour, Ions(cations), Ions(anions));

    /// <param name="list">For each ion its name, frequency and weight.</param>
    private static KindIon[] Ions(string list) =>
    [
        .. list.Split(", ").Select(ion => ion.Split(' ')).Select(words =>
            new KindIon(words[0], double.Parse(words[1], CultureInfo.InvariantCulture), double.Parse(words[2], CultureInfo.InvariantCulture))),
    ];
}
