using System.Runtime.InteropServices;
using Labeling.Cli;

using var cancellation = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

// SIGXFSZ would kill the process at a limit on file size. Ignored, it makes the write fail, which is reported and cleaned up after.
using var tooLarge = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create((PosixSignal)25, signal => signal.Cancel = true);
using var stdout = new StandardOutput();
using var terminal = new Terminal(stdout, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected, cancellation.Token);
return App.Run(args, terminal);

// The first signal asks the command to end cleanly; a second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
}
