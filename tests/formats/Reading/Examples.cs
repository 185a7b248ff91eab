using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Labeling.Formats.Tests;

/// <summary>Builds small files of the binary and XML formats, byte by byte from their specifications.</summary>
internal static class Examples
{
    public static byte[] Gzip(byte[] bytes) => Pack(bytes, target => new GZipStream(target, CompressionLevel.Fastest));

    public static byte[] Zlib(byte[] bytes) => Pack(bytes, target => new ZLibStream(target, CompressionLevel.Optimal));

    public static byte[] Doubles(params double[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    public static string MzML(string spectra, string groups = "") =>
        $"<?xml version=\"1.0\" encoding=\"windows-1252\"?>\n<mzML xmlns=\"http://psi.hupo.org/ms/mzml\">{groups}<run><spectrumList>\n{spectra}</spectrumList></run></mzML>";

    public static string MzMLSpectrum(string id, long length, string content) => $"<spectrum id=\"{id}\" defaultArrayLength=\"{length}\">{content}</spectrum>\n";

    public static string Terms(params int[] accessions) => string.Concat(accessions.Select(number => $"<cvParam accession=\"MS:{number}\"/>"));

    public static string MzMLArray(string terms, byte[] data) => $"<binaryDataArray>{terms}<binary>{Convert.ToBase64String(data)}</binary></binaryDataArray>";

    /// <summary>m/z as plain doubles, and intensities as compressed doubles.</summary>
    public static string MzMLArrays(double[] masses, double[] intensities) =>
        MzMLArray(Terms(1000514, 1000523), Doubles(masses)) + MzMLArray(Terms(1000515, 1000523, 1000574), Zlib(Doubles(intensities)));

    public static byte[] Npy(string type, string shape, byte[] data, bool fortran = false)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': ({shape}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    /// <summary>Negative scans over the points 35:10, 37:4 and 62:6, which are stored as shorts; intensities have a scale of 2.</summary>
    public static byte[] Andi(int version, bool interleaved, int[] starts, int[] counts)
    {
        static byte[] Int(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
        static byte[] Shorts(params int[] values) => [.. values.SelectMany(value => Int(value)[2..])];
        byte[] Count(int value) => version == 5 ? [.. Int(0), .. Int(value)] : Int(value);
        byte[] Name(string text) => [.. Count(text.Length), .. Encoding.ASCII.GetBytes(text), .. new byte[-text.Length & 3]];
        byte[] Variable(string name, int dimension, int type, int begin, byte[]? attribute = null) =>
        [
            .. Name(name), .. Count(1), .. Count(dimension), .. Int(attribute is null ? 0 : 12), .. Count(attribute is null ? 0 : 1), .. attribute ?? [],
            .. Int(type), .. Count(4), .. version == 1 ? [] : Int(0), .. Int(begin),
        ];

        const int Data = 1024;
        int points = Data + 8 * starts.Length;
        byte[] header =
        [
            .. "CDF"u8, (byte)version, .. Count(interleaved ? 3 : 0),
            .. Int(10), .. Count(2), .. Name("scan_number"), .. Count(starts.Length), .. Name("point_number"), .. Count(interleaved ? 0 : 3),
            .. Int(12), .. Count(1), .. Name("test_ionization_polarity"), .. Int(2), .. Name("Negative Polarity"),
            .. Int(11), .. Count(4), .. Variable("scan_index", 0, 4, Data), .. Variable("point_count", 0, 4, Data + 4 * starts.Length),
            .. Variable("mass_values", 1, 3, points),
            .. Variable("intensity_values", 1, 3, points + (interleaved ? 4 : 8), [.. Name("scale_factor"), .. Int(4), .. Count(1), .. Int(2)]),
        ];
        return [.. header, .. new byte[Data - header.Length], .. starts.Concat(counts).SelectMany(Int), .. interleaved ? Shorts(35, 0, 5, 0, 37, 0, 2, 0, 62, 0, 3, 0) : Shorts(35, 37, 62, 0, 5, 2, 3, 0)];
    }

    /// <summary>A workbook whose sheets are given as comma-separated lines. A cell that begins with # is an error value.</summary>
    public static byte[] Xlsx(string[] sheets, int padding = 0, string[]? names = null)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, string place) => text switch
        {
            "" => "",
            ['#', ..] => $"<c r=\"{place}\" t=\"e\"><v>{text}</v></c>",
            [>= '0' and <= '9' or '-', ..] => $"<c r=\"{place}\"><v>{text}</v></c>",
            _ => $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{text}</t></is></c>",
        };
        static string Row(string line, int i) => $"<row r=\"{i + 1}\">{string.Concat(line.Split(',').Select((text, j) => Cell(text, $"{(char)('A' + j)}{i + 1}")))}</row>";
        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));

        (string Name, string Text)[] parts =
        [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>{Each(n => $"<sheet name=\"{names?[n - 1] ?? $"S{n}"}\" sheetId=\"{n}\" r:id=\"r{n}\"/>")}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                + Each(n => $"<Relationship Id=\"r{n}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>") + "</Relationships>"),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet {Main}><sheetData>{string.Concat(sheet.Split('\n').Select(Row))}</sheetData></worksheet>")),
        ];
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }

            using var filler = archive.CreateEntry("xl/filler.bin").Open();
            filler.Write(new byte[padding]);
        }

        return bytes.ToArray();
    }

    private static byte[] Pack(byte[] bytes, Func<Stream, Stream> packer)
    {
        using var target = new MemoryStream();
        using (var stream = packer(target))
        {
            stream.Write(bytes);
        }

        return target.ToArray();
    }
}
