using System.Globalization;
using System.Text.Json;
using Labeling.Common;

namespace Labeling.Formats.Tests;

/// <summary>Tables as other programs save them. pandas wrote the pd- files and R the R- files; expected.jsonl has what went into each.</summary>
public sealed class SavedTableTests
{
    private static readonly Dictionary<string, JsonElement> Expected =
        File.ReadLines(PathOf("expected.jsonl")).Select(line => JsonElement.Parse(line)).ToDictionary(line => line.GetProperty("file").GetString()!);

    /// <summary>The files that the evidence in them cannot settle, and what does.</summary>
    private static readonly Dictionary<string, string> Statements = new() { ["long-thousands-de.csv"] = "decimal=comma", ["bare-mz-int-sn.csv"] = "mz=1; intensity=2" };

    public static TheoryData<string> Files => [.. Expected.Keys];

    [Theory]
    [MemberData(nameof(Files))]
    public void EachGivesWhatWentIn(string file)
    {
        var outcome = ReadOutcome.OfFile(PathOf(file), new ReadOptions { Layout = Statements.GetValueOrDefault(file) });

        Assert.Empty(outcome.Skips);
        if (Expected[file].TryGetProperty("time", out var time))
        {
            Assert.Equal(time.GetDateTime(), outcome.Lists[0].Particle?.Time);
        }

        if (Expected[file].TryGetProperty("peaks", out var peaks))
        {
            bool anyIds = Expected[file].TryGetProperty("any_ids", out _);
            Assert.Equal(Rows(peaks.EnumerateArray().Select(peak => (peak[0].GetString()!, peak[1].GetString()!, peak[2].GetInt32(), peak[3].GetDouble())), anyIds), Rows(PeaksOf(outcome), anyIds));
        }
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void ASavedLayoutReadsItsTableAlike(string file)
    {
        List<TableLayout> layouts = [];
        var options = new ReadOptions { Layout = Statements.GetValueOrDefault(file), OnLayout = (_, layout) => layouts.Add(layout) };
        var inferred = ReadOutcome.OfFile(PathOf(file), options);

        var stated = ReadOutcome.OfFile(PathOf(file), new ReadOptions { Layout = LayoutText.File(layouts[0], options.Statement) });

        Assert.Equal(inferred.Text, stated.Text);
        Assert.Equal(inferred.Lists.Select(peaks => peaks.Particle), stated.Lists.Select(peaks => peaks.Particle));
        Assert.DoesNotContain(stated.Warnings, warning => warning.Contains("shape=", StringComparison.Ordinal) || warning.Contains("intensity=", StringComparison.Ordinal));
    }

    [Fact]
    public void WhatCannotBeSettledNamesTheStatement()
    {
        Assert.Contains("--layout decimal=comma", Assert.Single(ReadOutcome.OfFile(PathOf("long-thousands-de.csv")).Warnings), StringComparison.Ordinal);
        Assert.Contains("--layout 'mz=COLUMN; intensity=COLUMN'", Assert.Throws<InputException>(() => ReadOutcome.OfFile(PathOf("bare-mz-int-sn.csv"))).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("date-plus-fraction.xlsx")]
    [InlineData("date1904.xlsx")]
    public void AWorkbooksDayAndTimeOfDayMakeOneTime(string file) =>
        Assert.Equal(new DateTime(2024, 3, 5, 12, 30, 15), Assert.Single(ReadOutcome.OfFile(PathOf(file)).Lists).Particle?.Time);

    [Theory]
    [InlineData("sig-hr.csv", "HOA 43,44|OOA 43,44")]
    [InlineData("sig-X.csv", "Salt 23,39|Nit 46")]
    public void ProfilesAreSignaturesWithoutAWarning(string file, string expected)
    {
        var library = SignatureFile.Read(PathOf(file), new() { Spectra = new() { OnWarning = Assert.Fail } });
        Assert.Equal(expected, string.Join('|', library.Signatures.Select(signature => $"{signature.Name} {string.Join(',', signature.Channels.ToArray())}")));
    }

    private static string PathOf(string file) => Repository.File($"tests/formats/Tables/Cases/{file}");

    private static IEnumerable<(string, string, int, double)> PeaksOf(ReadOutcome outcome) => outcome.Lists.Select(peaks => peaks.ToSpectrum(Engine.Axis.UnitMass))
        .SelectMany(spectrum => spectrum.Channels.ToArray().Zip(spectrum.Intensities.ToArray(), (mz, intensity) => (spectrum.Id, PolarityWords.Of(spectrum.Polarity), mz, intensity)));

    private static string[] Rows(IEnumerable<(string Id, string Polarity, int Mz, double Intensity)> peaks, bool anyIds)
    {
        List<string> ids = [.. peaks.Select(peak => peak.Id).Distinct()];
        return [.. peaks.Select(peak => string.Create(CultureInfo.InvariantCulture, $"{(anyIds ? ids.IndexOf(peak.Id) : peak.Id)} {peak.Polarity} {peak.Mz} {peak.Intensity}")).Order(StringComparer.Ordinal)];
    }
}
