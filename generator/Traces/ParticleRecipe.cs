namespace Labeling.Generator;

/// <summary>An ion of a recipe: its nominal m/z, negative for anions, and its usual peak area in arbitrary units.</summary>
internal readonly record struct RecipeIon(int Mz, double Area);

/// <summary>
/// A particle type as a mixture of substances. The areas are invented, but the ions are those that single-particle spectra show,
/// and the types share substances as real ones do: sulfate and nitrate coat nearly everything, and potassium leads three types.
/// </summary>
internal sealed record ParticleRecipe(string Name, double DiameterMicrometres, params (RecipeIon[] Substance, double Amount)[] Parts)
{
    private static readonly RecipeIon[]
        Sodium = [new(23, 1)],
        Potassium = [new(39, 1), new(41, 0.072)],
        SodiumChloride = [new(46, 0.15), new(81, 0.5), new(83, 0.16), new(-35, 1), new(-37, 0.32), new(-58, 0.2), new(-93, 0.6), new(-95, 0.38)],
        SodiumNitrate = [new(62, 0.5), new(63, 0.4), new(108, 0.25), new(-131, 0.15), new(-147, 0.3)],
        Nitrate = [new(30, 0.1), new(-46, 0.7), new(-62, 1), new(-125, 0.08)],
        Sulfate = [new(-80, 0.2), new(-96, 0.15), new(-97, 1), new(-99, 0.05)],
        Ammonium = [new(17, 0.15), new(18, 1)],
        Carbon = [new(12, 0.7), new(24, 0.35), new(36, 1), new(48, 0.4), new(60, 0.3), new(-12, 0.3), new(-24, 1), new(-36, 0.8), new(-48, 0.7), new(-60, 0.3), new(-72, 0.2)],
        Organics = [new(15, 0.2), new(27, 0.9), new(29, 0.5), new(37, 0.6), new(39, 0.5), new(43, 1), new(51, 0.3), new(55, 0.25), new(63, 0.2), new(77, 0.2), new(-25, 0.3)],
        Cyanide = [new(-26, 1), new(-42, 0.7)],
        Levoglucosan = [new(-45, 1), new(-59, 0.8), new(-71, 0.5), new(-73, 0.3)],
        Silicate = [new(7, 0.08), new(27, 1), new(28, 0.15), new(-16, 0.5), new(-43, 0.35), new(-60, 0.8), new(-76, 1), new(-77, 0.3)],
        Calcite = [new(40, 1), new(56, 0.3), new(57, 0.35), new(96, 0.15), new(-16, 0.6), new(-17, 0.45)],
        Iron = [new(54, 0.064), new(56, 1), new(57, 0.023)],
        Vanadium = [new(51, 0.8), new(58, 0.12), new(60, 0.05), new(67, 1)],
        Magnesium = [new(24, 1), new(25, 0.127), new(26, 0.139)],
        Phosphate = [new(-63, 0.5), new(-79, 1), new(-97, 0.3)],
        AminoAcids = [new(30, 0.4), new(59, 0.5), new(70, 0.7), new(72, 0.4), new(74, 0.6), new(86, 0.5), new(-146, 0.4)],
        Dipicolinate = [new(-122, 0.4), new(-166, 0.6), new(-167, 1), new(-173, 0.5)];

    /// <summary>What any particle may pick up in the air, whatever its type.</summary>
    public static IReadOnlyList<RecipeIon[]> Coatings { get; } = [Nitrate, Sulfate, Ammonium, Organics, Sodium, Potassium];

    public static IReadOnlyList<ParticleRecipe> All { get; } =
    [
        new("sea-salt", 1.8, (Sodium, 1), (SodiumChloride, 0.8), (Potassium, 0.2), (Magnesium, 0.12), (Nitrate, 0.15)),
        new("aged-sea-salt", 1.6, (Sodium, 1), (SodiumNitrate, 0.7), (Nitrate, 0.8), (SodiumChloride, 0.2), (Potassium, 0.2), (Magnesium, 0.1)),
        new("soot", 0.2, (Carbon, 1), (Sulfate, 0.5), (Nitrate, 0.25), (Organics, 0.15), (Sodium, 0.2)),
        new("organic", 0.5, (Organics, 1), (Sulfate, 0.9), (Nitrate, 0.5), (Ammonium, 0.4), (Carbon, 0.25)),
        new("biomass-smoke", 0.4, (Potassium, 1), (Organics, 0.2), (Cyanide, 0.6), (Levoglucosan, 0.5), (Sulfate, 0.6), (Nitrate, 0.3)),
        new("clay-dust", 2.2, (Silicate, 1), (Potassium, 0.5), (Iron, 0.5), (Sodium, 0.35), (Nitrate, 0.5)),
        new("calcium-dust", 2.0, (Calcite, 1), (Nitrate, 0.9), (Sodium, 0.25), (Potassium, 0.2), (Magnesium, 0.15), (Silicate, 0.12)),
        new("ship-exhaust", 0.3, (Vanadium, 1), (Sulfate, 1), (Iron, 0.3), (Carbon, 0.25), (Sodium, 0.2), (Organics, 0.15)),
        new("bacteria", 1.1, (Potassium, 1), (Sodium, 0.35), (AminoAcids, 0.45), (Phosphate, 1), (Cyanide, 0.7)),
        new("spores", 1.0, (Potassium, 0.8), (Sodium, 0.5), (AminoAcids, 0.5), (Calcite, 0.3), (Dipicolinate, 1), (Cyanide, 0.6), (Phosphate, 0.35)),
    ];
}
