using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using PsSymbolic.Host;

WarmUp.Start(args);
using var interruption = new CancellationTokenSource();
using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
{
    // Ctrl-C asks the work to stop. A second one, or a wait for input that goes on, ends the process.
    context.Cancel = !interruption.IsCancellationRequested;
    Task.Delay(TimeSpan.FromSeconds(2)).ContinueWith(_ => Environment.Exit(Application.Interrupted), TaskScheduler.Default);
    interruption.Cancel();
});

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
{
    Console.OutputEncoding = utf8;
}

using var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 14);
using var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
return Application.Run(args, new Terminal(output, error, OpenInput, !Console.IsErrorRedirected), interruption.Token);

// The console's own stream cannot be rewound, even where a file stands behind it.
static Stream OpenInput() =>
    !OperatingSystem.IsWindows() && new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0) is
    { CanSeek: true, Position: 0 } file
        ? file
        : Console.OpenStandardInput();
