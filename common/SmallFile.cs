using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Labeling.Common;

/// <summary>
/// Reads a whole small file on Linux with four system calls. A stream makes twice as many, and on a folder of particles they
/// cost more than the bytes do.
/// </summary>
internal static class SmallFile
{
    /// <summary>
    /// The content in an array of the shared pool, if it is an ordinary file of 1 to <paramref name="mostBytes"/> bytes that reads at
    /// once. Otherwise null, and the usual way will read it or say what is wrong.
    /// </summary>
    public static byte[]? TryRead(string path, int mostBytes, out int length)
    {
        // It does not wait, as it would for a pipe's writer, and no child process inherits it.
        const int ReadOnlyAtOnce = 0x800 | 0x80000;
        length = 0;
        if (!OperatingSystem.IsLinux() || path.Contains('\0', StringComparison.Ordinal) || Open(Encoding.UTF8.GetBytes(path + '\0'), ReadOnlyAtOnce) is not (>= 0 and int descriptor))
        {
            return null;
        }

        var (identity, size) = FileIdentity.Status(descriptor);
        byte[]? bytes = size > 0 && size <= mostBytes ? ArrayPool<byte>.Shared.Rent(length = (int)size) : null;
        if (bytes is not null && Read(descriptor, ref bytes[0], length) != length)
        {
            ArrayPool<byte>.Shared.Return(bytes);
            bytes = null;
        }

        if (!HeldFile.TryPark(identity ?? FileIdentity.Of(path), descriptor))
        {
            _ = Close(descriptor);
        }

        return bytes;
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "read")]
    private static extern nint Read(int descriptor, ref byte bytes, nint count);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
