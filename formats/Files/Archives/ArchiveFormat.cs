using System.Buffers.Binary;

namespace Labeling.Formats;

/// <summary>A zip or tar file, which is read as the one file in it, or else as a folder.</summary>
/// <param name="name">zip or tar.</param>
internal sealed class ArchiveFormat(string name) : ISpectrumFormat
{
    public string Name => name;

    /// <summary>Reads what a file holds: the content of an archive, and otherwise the file itself.</summary>
    public static IEnumerable<T> Through<T>(InputFile file, ReadOptions options, Func<InputFile, IEnumerable<T>> read)
    {
        if (!IsZip(file) && !IsTar(file))
        {
            return read(file);
        }

        return InputTree.ArchiveOf(file.Path) is null ? Inside() : throw file.Error(null, "it is an archive in an archive, which is past the limit; unpack the outer one");

        IEnumerable<T> Inside()
        {
            using var archive = Archive.Unpack(file, IsZip(file), options);
            using var mount = InputTree.Mount(file.Path, archive);
            using var content = archive.Names.Count == 0 ? throw file.Error(null, "the archive holds no file that can be read")
                : InputFile.Open(Path.Join(file.Path, archive.Names.Count == 1 ? archive.Names.First() : "/"), options.Cancellation);
            foreach (var item in read(content))
            {
                yield return item;
            }
        }
    }

    public bool Recognises(InputFile file) => name == "zip" ? IsZip(file) : IsTar(file);

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        // The archive has been read to its end when its content begins.
        file.ReportsProgress = false;
        return Through(file, options, content => content.ReadAs(KnownFormats.Of(content, options), options));
    }

    private static bool IsTar(InputFile file) => file.Head.Length >= 512 && file.Head[257..].StartsWith("ustar"u8) && file.Head[262..265].Contains((byte)0);

    /// <summary>Workbooks and TSI's particles are zip files too.</summary>
    private static bool IsZip(InputFile file)
    {
        const int NameLengthAt = 26, NameAt = 30;
        var head = file.Head;
        if (head.StartsWith("PK\u0005\u0006"u8) || head.Length < NameAt || !head.StartsWith("PK\u0003\u0004"u8))
        {
            return head.StartsWith("PK\u0005\u0006"u8);
        }

        var first = head[NameAt..Math.Min(head.Length, NameAt + BinaryPrimitives.ReadUInt16LittleEndian(head[NameLengthAt..]))];
        bool isWorkbook = first.StartsWith("[Content_Types]"u8) || first.StartsWith("_rels/"u8) || first.StartsWith("docProps/"u8) || first.StartsWith("xl/"u8) || first.SequenceEqual("mimetype"u8);
        return !isWorkbook && (ParticleNames.HasExtension(file.Path, ".zip")
            || !(ParticleFileReader.IsParticleFile(file.Path) || ParticleFile.Identify(head) is not null || Path.GetExtension(file.Path).StartsWith(".xls", StringComparison.OrdinalIgnoreCase) || head.IndexOf("[Content_Types].xml"u8) >= 0));
    }
}
