using System.Globalization;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>How far a run has come. Checksums are sums of <see cref="SpectrumChecksum"/>, so those of all shards add up to the input's.</summary>
internal sealed record RunProgress(long Spectra, long Checksum, long? InputChecksum, bool Finished);

/// <summary>The layout of a run's file, and the tables that say what made it.</summary>
internal static class RunSchema
{
    public const int Version = 1;

    /// <summary>"IonR" in ASCII, which tells a run from other SQLite files.</summary>
    public const int ApplicationId = 0x496F6E52;

    private const string TimeFormat = "yyyy-MM-dd HH:mm:ss.FFFFFFF";
    private const string Wavenumber = "wavenumber";

    public static bool IsSqlite(string path)
    {
        if (!RealPath.HasContent(path))
        {
            return false;
        }

        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        Span<byte> start = stackalloc byte[16];
        return start[..RandomAccess.Read(file, start, 0)].SequenceEqual("SQLite format 3\0"u8);
    }

    /// <summary>False for a file with nothing in it, as a writer leaves it when killed before its first checkpoint.</summary>
    /// <exception cref="InputException">It holds something else, or a newer format.</exception>
    public static bool HoldsRun(Database database)
    {
        if (database.Integer("SELECT count(*) FROM sqlite_schema") == 0)
        {
            return false;
        }

        long version = database.Integer("PRAGMA user_version");
        string? problem = database.Integer("PRAGMA application_id") != ApplicationId ? "this database is not a stored run; expected one written by 'ionlabel label -o RUN.db'"
            : version > Version ? $"the run has format {version}; expected at most {Version}, so update ionlabel"
            : null;
        return problem is null ? true : throw new InputException(database.Path, null, problem);
    }

    /// <summary>Replaces whatever the file holds by a run with no spectra, inside the caller's transaction.</summary>
    public static void Create(Database database, RunSetup setup)
    {
        const string Drops = "SELECT printf('DROP %s \"%w\"', type, name) FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite%'";
        database.Query(Drops, row => row.Text()).ToList().ForEach(database.Execute);
        database.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version};\n{Assets.Read("Schema.sql")}");

        var library = setup.Library;
        using var run = database.Prepare("INSERT INTO run VALUES (?, datetime(), NULL, ?, ?, ?, ?, ?, ?, 0, 0, NULL)");
        run.With(setup.ProgramVersion).With(setup.Shard.Index).With(setup.Shard.Count).With(library.Hash)
            .With(library.Axis.Unit == AxisUnit.Wavenumber ? Wavenumber : "m/z").WithReal(library.Axis.BinWidth).With(setup.Thresholds.ToString()).Run();

        using var inputs = database.Prepare("INSERT INTO inputs VALUES (NULL, ?, ?, ?)");
        foreach (var input in setup.Inputs)
        {
            inputs.With(input.Path).With(input.Bytes).With(input.Sha256).Run();
        }

        using var settings = database.Prepare("INSERT INTO settings VALUES (NULL, ?, ?)");
        foreach (var (name, value) in setup.Settings)
        {
            settings.With(name).With(value).Run();
        }

        var codec = new PeakCodec();
        using var signatures = database.Prepare("INSERT INTO stored_signature VALUES (?, ?, ?, ?, ?)");
        foreach (var (place, signature) in library.Signatures.Index())
        {
            signatures.With(place).With(signature.Name).With((long?)signature.Polarity).With(setup.Reports(signature.Name) ? 1 : 0)
                .WithBlob(codec.Encode(signature.Channels, signature.Abundances)).Run();
        }
    }

    public static RunSetup ReadSetup(Database database) => Decoding(database, () =>
    {
        var codec = new PeakCodec();
        var signatures = database.Query("SELECT name, polarity, reported, peaks FROM stored_signature ORDER BY signature", row =>
        {
            var (name, polarity, reported) = (row.Text(), (Polarity?)row.OptionalInteger(), row.Integer() != 0);
            codec.Decode(row.Bytes());
            return (Signature: new Signature(name, polarity, codec.Channels, codec.Values), Reported: reported);
        }).ToList();
        var inputs = database.Query("SELECT path, bytes, sha256 FROM inputs ORDER BY position", row => new RunInput(row.Text(), row.Integer(), row.Text())).ToList();
        var settings = database.Query("SELECT name, value FROM settings ORDER BY position", row => KeyValuePair.Create(row.Text(), row.Text())).ToList();
        return database.Query("SELECT axis, bin_width, thresholds, program_version, shard, shards FROM run", row => new RunSetup(
            new SignatureLibrary(signatures.Select(entry => entry.Signature), new Axis(row.Text() == Wavenumber ? AxisUnit.Wavenumber : AxisUnit.MassToCharge, row.Real())),
            new Thresholds(row.Text().Split(',').Select(value => double.Parse(value, CultureInfo.InvariantCulture))),
            signatures.Where(entry => entry.Reported).Select(entry => entry.Signature.Name),
            settings,
            row.Text())
        { Inputs = inputs, Shard = new Shard((int)row.Integer(), (int)row.Integer()) }).Single();
    });

    public static RunProgress ReadProgress(Database database) => Decoding(database, () => database
        .Query("SELECT spectra, checksum, input_checksum, finished IS NOT NULL FROM run", row => new RunProgress(row.Integer(), row.Integer(), row.OptionalInteger(), row.Integer() != 0))
        .Single());

    public static void WriteProgress(Database database, RunProgress progress)
    {
        using var update = database.Prepare("UPDATE run SET spectra = ?, checksum = ?, input_checksum = ?, finished = iif(?, coalesce(finished, datetime()), NULL)");
        update.With(progress.Spectra).With(progress.Checksum).With(progress.InputChecksum).With(progress.Finished ? 1 : 0).Run();
    }

    /// <summary>A time as SQLite's date functions read it.</summary>
    public static string? TimeText(DateTime? time) => time?.ToString(TimeFormat, CultureInfo.InvariantCulture);

    public static DateTime? ParseTime(string? text) => text is null ? null : DateTime.ParseExact(text, TimeFormat, CultureInfo.InvariantCulture);

    /// <summary>Reads stored values, where any that make no sense mean a damaged file.</summary>
    public static T Decoding<T>(Database database, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or InvalidOperationException or System.Text.Json.JsonException)
        {
            throw database.Damaged(error.Message.TrimEnd('.'), error);
        }
    }
}
