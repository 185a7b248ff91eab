using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace Labeling.Cli.Tests;

/// <summary>Holds the projects to the table in the architecture page.</summary>
public sealed class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> Uses = File.ReadLines(Repository.File("docs/reference/architecture.md"))
        .SkipWhile(line => !line.StartsWith("| Folder |", StringComparison.Ordinal)).Skip(2).TakeWhile(line => line.StartsWith('|'))
        .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
        .ToDictionary(cells => cells[1].Trim('`'), cells => cells[3].Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    public static TheoryData<string> Folders => [.. Uses.Keys];

    [Fact]
    public void TheTableListsEveryProject() => Assert.Equal(
        Directory.GetDirectories(Repository.Root).Where(folder => Directory.GetFiles(folder, "*.csproj").Length > 0).Select(Path.GetFileName).Except(["benchmarks"]).Order(),
        Uses.Keys.Order());

    [Theory]
    [MemberData(nameof(Folders))]
    public void AProjectReferencesWhatItsRowSays(string folder)
    {
        Assert.Equal(Uses[folder].Order(), ReferencesOf(folder).Order());
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void ItsCodeReachesNoOtherProjectThroughThose(string folder) => Assert.Empty(
        Assembly.Load(AssemblyOf(folder)).GetReferencedAssemblies().Select(name => name.Name!).Intersect(Uses.Keys.Except(Uses[folder]).Select(AssemblyOf)));

    [Theory]
    [MemberData(nameof(Folders))]
    public void OnlyItsUsersAndTestsSeeItsInternals(string folder)
    {
        string[] users = [.. Uses.Keys.Where(user => Uses[user].Contains(folder))];
        var testers = Uses.Keys.Where(other => Directory.Exists(Repository.File($"tests/{other}")) && ReferencesOf($"tests/{other}").Contains(folder));
        string[] expected = [.. users.Select(AssemblyOf), .. users.Append(folder).Union(testers).Select(user => NameOf(user) + ".Tests"), "Labeling.Benchmarks"];

        Assert.Equal(expected.Order(), Assembly.Load(AssemblyOf(folder)).GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName).Order());
    }

    private static IEnumerable<string> ReferencesOf(string folder) =>
        XDocument.Load(ProjectOf(folder)).Descendants("ProjectReference").Select(reference => reference.Attribute("Include")!.Value.Split('/')[^2]);

    private static string ProjectOf(string folder) => Directory.GetFiles(Repository.File(folder), "*.csproj").Single();

    private static string NameOf(string folder) => Path.GetFileNameWithoutExtension(ProjectOf(folder));

    private static string AssemblyOf(string folder) => folder == "cli" ? "ionlabel" : NameOf(folder);
}
