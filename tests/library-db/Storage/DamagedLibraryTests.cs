using System.Text;
using Labeling.Common;

namespace Labeling.LibraryDb.Tests;

public sealed class DamagedLibraryTests : IDisposable
{
    private static readonly LibraryContents Contents = Sample.Library.Add(Enumerable.Range(1, 40).Select(carbons => Formula.EntryOf($"C{carbons}+")));
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("library.db")]
    [InlineData("library.json")]
    public void NoneOfAThousandDamagedLibrariesChangesSilently(string name)
    {
        string path = name.EndsWith(".db", StringComparison.Ordinal) ? Make() : folder.Write(name, Json(Contents));
        byte[] sound = File.ReadAllBytes(path);
        string expected = Describe(path);
        var random = new Random(14);
        int refused = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            folder.Write(name, Damage.Of(sound, random));
            try
            {
                Assert.Equal(expected, Describe(path));
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 900, 1000);

        static string Describe(string path) => Json(LibraryFile.TryRead(path) ?? throw new InputException(path, null, "no library"))
            + (LibraryFile.IsJson(path) ? "" : string.Concat(LibraryDatabase.Open(path).History()));
    }

    [Fact]
    public void RescueLeavesOutADamagedSignatureAndWhatNamesIt()
    {
        string path = Make(), rescued = folder.Write("rescued.db", []);
        Execute(path, "UPDATE signatures SET peaks = '[[39,1]]' WHERE name = 'K+'");

        Assert.Equal(["damaged or missing in signatures: row 1"], LibraryRescue.Check(path).Faults);
        Assert.Throws<InputException>(() => LibraryDatabase.Open(path).Change("remove", contents => contents.Remove("C1+")));
        Assert.Contains(LibraryRescue.Rescue(path, rescued), line => line.EndsWith("K2Cl+ needs K+", StringComparison.Ordinal));
        Sample.AssertSame(Contents.Remove("K+"), LibraryDatabase.Open(rescued).Read());
    }

    [Fact]
    public void RescueKeepsTheHistoryIfNoRowIsLost()
    {
        string path = Make(), rescued = folder.Write("rescued.db", []);
        Execute(path, "DROP INDEX signature_names");

        Assert.Single(LibraryRescue.Check(path).Faults);
        Assert.Empty(LibraryRescue.Rescue(path, rescued));
        Assert.Empty(LibraryRescue.Check(rescued).Faults);
        Assert.Equal(LibraryDatabase.Open(path).History(), LibraryDatabase.Open(rescued).History());
    }

    [Fact]
    public void JsonMayBeReformattedAndAnEditedRowIsNamedUntilItsChecksumIsDeleted()
    {
        var json = System.Text.Json.Nodes.JsonNode.Parse(Json(Contents))!;
        Sample.AssertSame(Contents, LibraryFile.TryRead(folder.Write("a.json", json.ToJsonString()))!);

        json["priors"]![0]!["weight"] = 0.25;
        string path = folder.Write("a.json", json.ToJsonString());
        var warnings = new List<string>();
        Assert.Contains("'K+' in priors", Assert.Throws<InputException>(() => LibraryFile.TryRead(path)).Message, StringComparison.Ordinal);
        Assert.Equal(0.25, LibraryFile.TryRead(path, warnings.Add)!.Knowledge.Priors["K+"]);
        Assert.Contains("'K+' in priors", Assert.Single(warnings), StringComparison.Ordinal);

        json["priors"]![0]!.AsObject().Remove("checksum");
        Assert.Equal(0.25, LibraryFile.TryRead(folder.Write("a.json", json.ToJsonString()))!.Knowledge.Priors["K+"]);
    }

    private static string Json(LibraryContents contents)
    {
        using var stream = new MemoryStream();
        LibraryFile.WriteJson(contents, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static void Execute(string path, string sql) => Session.Run(path, Session.Access.Write, file => file.Database.Query(sql, _ => 0).Count());

    private string Make()
    {
        var library = LibraryDatabase.Create(folder.PathOf("library.db"), Contents);
        library.Change("remove", contents => contents.Remove("C7+"));
        library.Undo();
        return library.Path;
    }
}
