using System.Text.RegularExpressions;

namespace Labeling.Cli.Tests;

public sealed partial class ManualTests
{
    private static readonly string[] Pages = Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void NoLinkIsDead() => Assert.Empty(
        from page in Pages.Concat(Directory.GetFiles(Repository.Root, "*.md")).Concat(Directory.GetFiles(Repository.File("samples"), "*.md", SearchOption.AllDirectories))
        from link in LinksOf(page)
        where !Path.Exists(link.Path) || (link.Heading is not null && !HeadingsOf(link.Path).Contains(link.Heading))
        select $"{Path.GetFileName(page)}: {Path.GetFileName(link.Path)}#{link.Heading}");

    [Fact]
    public void TheReadmeListsEveryPage() => Assert.Empty(Pages.Except(LinksOf(Repository.File("README.md")).Select(link => link.Path)));

    [Fact]
    public void EveryPageOpensWithAnExample() => Assert.DoesNotContain(
        Pages, page => !File.ReadLines(page).Take(6).Any(line => line.StartsWith("```", StringComparison.Ordinal) || line.StartsWith("    ", StringComparison.Ordinal)));

    private static IEnumerable<(string Path, string? Heading)> LinksOf(string page) =>
        from link in Link().Matches(File.ReadAllText(page))
        let parts = link.Groups[1].Value.Split('#')
        select (parts[0] == "" ? page : Path.GetFullPath(parts[0], Path.GetDirectoryName(page)!), parts.ElementAtOrDefault(1));

    /// <summary>The anchors that GitHub gives a page's headings.</summary>
    private static IEnumerable<string> HeadingsOf(string page) => File.ReadLines(page).Where(line => line.StartsWith('#')).Select(line =>
        string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    [GeneratedRegex(@"\]\((?!https?:)([^)\s]+)\)")]
    private static partial Regex Link();
}
