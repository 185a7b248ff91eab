using System.Runtime.InteropServices;
using System.Text;

namespace Labeling.Common;

/// <summary>What two names of one file have in common: device and inode on Linux, which also tells hard links, and elsewhere the real path.</summary>
internal sealed record FileIdentity(ulong Device, ulong Inode, string? Name)
{
    /// <summary>Null if there is no such file. The file is not opened.</summary>
    public static FileIdentity? Of(string path)
    {
        // The layout of struct statx, in 64-bit words, is the same on every processor.
        const int CurrentFolder = -100, WantInode = 0x100, Words = 32, InodeWord = 4, DeviceWord = 17;
        if (OperatingSystem.IsLinux())
        {
            try
            {
                ulong[] status = new ulong[Words];
                if (Statx(CurrentFolder, Encoding.UTF8.GetBytes(path + '\0'), 0, WantInode, status) == 0)
                {
                    return new FileIdentity(status[DeviceWord], status[InodeWord], null);
                }
            }
            catch (EntryPointNotFoundException)
            {
                // An old C library.
            }
        }

        return Path.Exists(path) ? new FileIdentity(0, 0, OperatingSystem.IsLinux() ? RealPath.Of(path) : RealPath.Of(path).ToUpperInvariant()) : null;
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, [Out] ulong[] status);
}
