using Labeling.Common;

namespace Labeling.LibraryDb;

/// <summary>
/// The layout of a library database, as the steps that lead to it. Step k turns version k into version k + 1, so a new
/// layout is a new step at the end; a released step never changes.
/// </summary>
internal sealed class Schema(params IReadOnlyList<string> steps)
{
    /// <summary>"ionL", in SQLite's header. It tells a library from any other database.</summary>
    public const int ApplicationId = 0x696F6E4C;

    /// <summary>
    /// A row is never deleted or rewritten. It belongs to the library from the change that added it until the change that
    /// removed it, so every earlier state can be read, and undoing is restoring one.
    /// </summary>
    private const string Lifetime =
        "position INTEGER NOT NULL, added_by INTEGER NOT NULL REFERENCES changes, removed_by INTEGER REFERENCES changes";

    public static Schema Current { get; } = new($"""
        CREATE TABLE changes (
            number INTEGER PRIMARY KEY, time TEXT NOT NULL, description TEXT NOT NULL, hash TEXT NOT NULL, undoes INTEGER REFERENCES changes) STRICT;
        CREATE TABLE axis (unit TEXT NOT NULL, bin_width REAL NOT NULL, {Lifetime}) STRICT;
        CREATE TABLE signatures (
            name TEXT NOT NULL, polarity TEXT, formula TEXT, charge INTEGER, class TEXT, tags TEXT NOT NULL, source TEXT, notes TEXT,
            enabled INTEGER NOT NULL, peaks TEXT NOT NULL, {Lifetime}) STRICT;
        CREATE UNIQUE INDEX signature_names ON signatures (name) WHERE removed_by IS NULL;
        CREATE TABLE type_patterns (type TEXT NOT NULL, name TEXT NOT NULL, polarity TEXT NOT NULL, peaks TEXT NOT NULL, {Lifetime}) STRICT;
        CREATE TABLE priors (ion TEXT NOT NULL, weight REAL NOT NULL, {Lifetime}) STRICT;
        CREATE TABLE rules (rule TEXT NOT NULL, {Lifetime}) STRICT;
        """);

    public IReadOnlyList<string> Steps => steps;

    /// <summary>Whether the library has an older layout than this one.</summary>
    /// <exception cref="InputException">It is no library, or has a newer layout.</exception>
    public bool IsOutdated(Session session)
    {
        long version = session.Number("PRAGMA user_version");
        if (session.Number("PRAGMA application_id") != ApplicationId || version < 1)
        {
            throw session.NotALibrary();
        }

        return version <= steps.Count
            ? version < steps.Count
            : throw new InputException(session.Path, null, FormattableString.Invariant(
                $"the library has schema version {version}, newer than the {steps.Count} that this ionlabel reads; update ionlabel"));
    }

    /// <summary>Runs the missing steps. They are part of the session's transaction, so a failure leaves the old layout.</summary>
    public void Upgrade(Session session)
    {
        foreach (string step in steps.Skip((int)session.Number("PRAGMA user_version")))
        {
            session.Execute(step);
        }

        session.Execute(FormattableString.Invariant($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {steps.Count}"));
    }
}
