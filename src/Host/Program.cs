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

// A run flushes what it writes. Disposing the writers would only repeat a write that has failed.
var output = new StreamWriter(new StandardStream(Console.OpenStandardOutput, isVital: true), utf8, bufferSize: 1 << 14);
var error = new StreamWriter(new StandardStream(Console.OpenStandardError, isVital: false), utf8) { AutoFlush = true };
var terminal = new Terminal(output, error, OpenInput, !Console.IsErrorRedirected) { HasNoReader = StandardStream.HasNoReader };
return Application.Run(args, terminal, interruption.Token);

// The console's own stream cannot be rewound, even where a file stands behind it.
static Stream OpenInput() => StandardStream.WasClosed(0) ? Stream.Null :
    !OperatingSystem.IsWindows() && new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0) is
    { CanSeek: true, Position: 0 } file
        ? file
        : Console.OpenStandardInput();
