using System.CommandLine;
using Labeling.LibraryDb;

namespace Labeling.Cli.Library;

internal sealed class HistoryCommand : LibraryVerb
{
    private readonly Option<bool> details, json;

    public HistoryCommand()
        : base("history", "List the changes made to a library, each with the content hash that it led to.", Operands.None, needsDatabase: true,
        ["ionlabel library history campaign.db", "ionlabel library history campaign.db --details"])
    {
        details = Flag("--details", "Show what each change after the first did.");
        json = JsonFlag();
    }

    protected override void Run(Request request)
    {
        var database = request.Database();
        if (request.Value(json))
        {
            request.Terminal.Json(database.History().Select(change => new
            {
                change.Number,
                change.Time,
                change.Description,
                change.Hash,
                change.Undoes,
                Undone = change.IsUndone,
                Details = Details(change)?.Select(DifferenceText.Json),
            }));
            return;
        }

        request.Terminal.Columns(database.History()
            .SelectMany(change => (Details(change) ?? []).Select(difference => new[] { "", "", "", "  " + DifferenceText.Line(difference) })
                .Prepend([$"{change.Number}", $"{change.Time:yyyy-MM-dd HH:mm:ss}", change.Hash[..Math.Min(12, change.Hash.Length)], change.Description + (change.IsUndone ? " (undone)" : "")]))
            .Prepend(["change", "time (UTC)", "hash", "what"]));

        IReadOnlyList<LibraryDifference>? Details(LibraryChange change)
        {
            request.Terminal.Cancellation.ThrowIfCancellationRequested();
            return request.Value(details) && change.Number > 1 ? DifferenceText.Of(database, change) : null;
        }
    }
}
