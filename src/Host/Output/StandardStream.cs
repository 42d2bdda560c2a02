using System.Runtime.InteropServices;

namespace PsSymbolic.Host;

/// <summary>Standard output or error, which may be closed or full.</summary>
/// <param name="open">Opens it, at the first write.</param>
/// <param name="isVital">Whether a failed write is an <see cref="IOException"/>. Otherwise the text is dropped.</param>
internal sealed class StandardStream(Func<Stream> open, bool isVital) : Stream
{
    private const int GetFlags = 1;

    private Stream? _stream;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Whether standard output is a pipe that its reader has left. The console's stream hides that from a writer.</summary>
    public static bool HasNoReader()
    {
        const short Failed = 0x8, HungUp = 0x10;
        var output = new PollRequest { Descriptor = 1, Wanted = 0, Found = 0 };
        return !OperatingSystem.IsWindows() && Poll(ref output, 1, 0) > 0 && (output.Found & (Failed | HungUp)) != 0;
    }

    /// <summary>
    /// Whether a standard descriptor was closed at the start. The runtime may since have taken its number for a pipe of its own, which
    /// shows by the close-on-exec flag that no inherited descriptor has.
    /// </summary>
    public static bool WasClosed(int descriptor) => !OperatingSystem.IsWindows() && Control(descriptor, GetFlags) != 0;

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            (_stream ??= open()).Write(buffer);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (isVital)
            {
                throw failure as IOException ?? new IOException("Standard output is closed.", failure);
            }
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);

    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
