using System.CommandLine;
using System.CommandLine.Parsing;

namespace Labeling.Cli.Tests;

/// <summary>What holds for all commands alike.</summary>
public class EveryCommandTests
{
    public static TheoryData<string> Commands => [.. Verbs.For(null).SelectMany(verb => Paths(verb, verb.Name))];

    [Theory]
    [MemberData(nameof(Commands))]
    public void HelpEndsWithAnExampleThatParses(string command)
    {
        string[] words = command.Split(' ');
        var top = Verbs.For(words[0]).Single();
        var verb = (Verb)words[1..].Aggregate<string, Command>(top, (parent, word) => parent.Subcommands.Single(child => child.Name == word));

        Assert.Contains($"\n  ionlabel {command}", Invocation.Succeeding([.. words, "--help"]).Out.Split("Example:")[1]);
        Assert.Distinct(verb.Options.SelectMany(option => option.Aliases.Append(option.Name)));
        Assert.True(verb.Options.SelectMany(option => option.Aliases.Append(option.Name)).Count(name => name is "-o" or "--out" or "--output") is 0 or 3, "-o, --out and --output go together");
        Assert.All(verb.Examples.Where(example => top is not IRawArguments && example.StartsWith($"ionlabel {command} ", StringComparison.Ordinal)), example =>
            Assert.Empty(top.Parse([.. CommandLineParser.SplitCommandLine(example.Replace('\'', '"')).Skip(2)]).Errors));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void AnUnknownOptionIsWrongUsageOnOneLine(string command)
    {
        var run = Invocation.Of([.. command.Split(' '), "--nonsense"]);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains("--nonsense", Assert.Single(run.ErrorLines));
    }

    [Fact]
    public void AMistypedCommandGetsTheNearestName() => Assert.Equal("error: 'lable' is not a command; did you mean 'label'?\n", Invocation.Of("lable", "x").Error);

    private static IEnumerable<string> Paths(Command command, string path) => command.Subcommands.SelectMany(child => Paths(child, $"{path} {child.Name}")).Prepend(path);
}
