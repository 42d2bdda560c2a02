using System.IO.Compression;
using System.Text;

namespace PsSymbolic.Host;

/// <summary>Finds a text file past a limit before its rows are parsed, which takes some fifty times as long as counting them.</summary>
internal static class Survey
{
    // No character takes more bytes, in any encoding that is read.
    private const int MostBytesPerLetter = 4;

    /// <summary>Counts the lines of a file that can be rewound, and leaves it where it was.</summary>
    /// <param name="file">The file, which is told the count.</param>
    /// <param name="source">Its bytes.</param>
    /// <param name="isPacked">Whether they are gzipped.</param>
    public static void CountLines(InputFile file, Stream source, bool isPacked)
    {
        long position = source.Position;
        source.Position = 0;
        using (GZipStream? unzipped = isPacked ? new(source, CompressionMode.Decompress, leaveOpen: true) : null)
        {
            file.MostRows = Count(file, unzipped ?? source, isPacked) + 1;
        }

        source.Position = position;
    }

    private static int Count(InputFile file, Stream text, bool isPacked)
    {
        byte[] buffer = new byte[1 << 18];
        byte[]? lineEnd = null;
        long lines = 0, total = 0, sinceLineEnd = 0;
        while (buffer.AsSpan(0, text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) is { IsEmpty: false } block)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            lineEnd ??= LineEnd(block);
            lines += block.Count(lineEnd);
            total += block.Length;
            sinceLineEnd = block.ContainsAny("\r\n"u8) ? 0 : sinceLineEnd + block.Length;
            if (lines > InputFile.RowLimit || (isPacked && total > InputFile.UnpackedLimit))
            {
                throw lines > InputFile.RowLimit ? file.TooLarge() : UnpacksTooFar(file);
            }

            if (sinceLineEnd > MostBytesPerLetter * TextSource.LineLimit)
            {
                throw file.LineTooLong();
            }
        }

        return (int)lines;
    }

    private static byte[] LineEnd(ReadOnlySpan<byte> start)
    {
        Encoding encoding = TextSource.Detect(start);
        return encoding.GetBytes(start.Count((byte)'\r') > 2 * start.Count((byte)'\n') ? "\r" : "\n");
    }

    private static LimitExceededException UnpacksTooFar(InputFile file) => new(
        $"{file.Name} unpacks past the limit of {InputFile.UnpackedLimit / 1_000_000} MB. Unpack it first, or pipe it through gunzip.");
}
