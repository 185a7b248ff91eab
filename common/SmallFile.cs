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
    /// once and is no <see cref="HeldFile"/>. Otherwise null, and the usual way will read it or say what is wrong.
    /// </summary>
    public static byte[]? TryRead(string path, int mostBytes, out int length)
    {
        const int ReadOnlyAndNotInherited = 0x80000;
        length = 0;
        if (!OperatingSystem.IsLinux() || path.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        byte[] name = Encoding.UTF8.GetBytes(path + '\0');
        if (FileIdentity.Status(name) is not ({ } identity, { } size) || size is 0 || size > mostBytes || HeldFile.IsHeld(identity)
            || Open(name, ReadOnlyAndNotInherited) is not (>= 0 and int descriptor))
        {
            return null;
        }

        byte[] bytes = ArrayPool<byte>.Shared.Rent(length = (int)size);
        bool whole = Read(descriptor, ref bytes[0], length) == length;
        _ = Close(descriptor);
        if (!whole)
        {
            ArrayPool<byte>.Shared.Return(bytes);
        }

        return whole ? bytes : null;
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "read")]
    private static extern nint Read(int descriptor, ref byte bytes, nint count);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
