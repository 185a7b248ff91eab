using System.Runtime.InteropServices;
using System.Text;

namespace Labeling.Common;

/// <summary>What two names of one file have in common: device and inode on Linux, which also tells hard links, and elsewhere the real path.</summary>
internal sealed record FileIdentity(ulong Device, ulong Inode, string? Name)
{
    private const int CurrentFolder = -100, EmptyPath = 0x1000;

    /// <summary>Null if there is no such file. The file is not opened.</summary>
    public static FileIdentity? Of(string path) =>
        (OperatingSystem.IsLinux() ? Status(CurrentFolder, Encoding.UTF8.GetBytes(path + '\0'), 0).Identity : null)
        ?? (Path.Exists(path) ? new FileIdentity(0, 0, OperatingSystem.IsLinux() ? RealPath.Of(path) : RealPath.Of(path).ToUpperInvariant()) : null);

    /// <summary>What Linux says of an open file: no identity if it says nothing, and a size only for an ordinary file.</summary>
    public static (FileIdentity? Identity, long? Size) Status(int descriptor) => Status(descriptor, [0], EmptyPath);

    private static (FileIdentity? Identity, long? Size) Status(int start, byte[] path, int flags)
    {
        // The layout of struct statx, in 64-bit words, is the same on every processor.
        const int WantTypeInodeAndSize = 0x301, Words = 32, ModeWord = 3, InodeWord = 4, SizeWord = 5, DeviceWord = 17;
        const int TypeBits = 0xF000, Ordinary = 0x8000;
        try
        {
            Span<ulong> status = stackalloc ulong[Words];
            return Statx(start, path, flags, WantTypeInodeAndSize, ref status[0]) != 0 ? default
                : (new FileIdentity(status[DeviceWord], status[InodeWord], null), ((status[ModeWord] >> 32) & TypeBits) == Ordinary ? (long)status[SizeWord] : null);
        }
        catch (EntryPointNotFoundException)
        {
            // An old C library.
            return default;
        }
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, ref ulong status);
}
