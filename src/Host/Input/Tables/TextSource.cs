using System.Buffers;
using System.Text;

namespace PsSymbolic.Host;

/// <summary>
/// A file's text, in whatever encoding it has. Its start can be looked at before it is read, which standard input needs.
/// </summary>
internal sealed class TextSource : TextReader
{
    public const int LineLimit = 1_000_000;
    private const int WesternCodePage = 1252;
    private readonly InputFile _file;
    private readonly Stream _stream;
    private readonly Decoder _decoder;
    private readonly byte[] _bytes;
    private readonly char[] _letters;
    private int _position;
    private int _length;
    private int _lineLength;
    private long _total;

    /// <summary>
    /// Reads <paramref name="stream"/>, whose first <paramref name="count"/> bytes are in <paramref name="start"/> already.
    /// </summary>
    public TextSource(InputFile file, Stream stream, byte[] start, int count)
    {
        (_file, _stream, _bytes, _letters) = (file, stream, start, new char[start.Length + 4]);
        _decoder = Detect(start.AsSpan(0, count)).GetDecoder();
        Decode(count);
        while (_position < _length && _letters[_position] == '\uFEFF')
        {
            _position++;
        }

        ReadOnlySpan<char> text = _letters.AsSpan(_position, _length - _position);
        if (text.Count('\0') > 1 + (text.Length / 1000) || text.StartsWith("%PDF"))
        {
            throw file.Refusal("it is no text file or Excel workbook. Save the numbers as CSV or xlsx.");
        }

        Head = new string(count < start.Length ? text : text[..(text.LastIndexOfAny('\r', '\n') + 1)]);
    }

    /// <summary>The whole lines at the start.</summary>
    public string Head { get; }

    /// <summary>How <paramref name="text"/> looks here if the file is in a Windows code page other than the Western one.</summary>
    public static IEnumerable<string> Misreadings(string text) =>
        ((int[])[1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950, 850, 10000])
            .Select(CodePage).Append(Encoding.UTF8).Select(encoding => CodePage(WesternCodePage).GetString(encoding.GetBytes(text)));

    public override int Peek() => _position < _length || Fill() ? _letters[_position] : -1;

    public override int Read() => _position < _length || Fill() ? _letters[_position++] : -1;

    public override int Read(char[] buffer, int index, int count)
    {
        int copied = 0;
        while (copied < count && (_position < _length || Fill()))
        {
            int part = Math.Min(count - copied, _length - _position);
            Array.Copy(_letters, _position, buffer, index + copied, part);
            (_position, copied) = (_position + part, copied + part);
        }

        return copied;
    }

    public override string? ReadLine()
    {
        string? line = null;
        while (_position < _length || Fill())
        {
            ReadOnlySpan<char> rest = _letters.AsSpan(_position, _length - _position);
            int end = rest.IndexOfAny('\r', '\n');
            line = string.Concat(line, end < 0 ? rest : rest[..end]);
            _position += end < 0 ? rest.Length : end;
            if (end >= 0)
            {
                if (Read() == '\r' && Peek() == '\n')
                {
                    _position++;
                }

                break;
            }
        }

        return line;
    }

    /// <summary>The encoding that the first bytes show.</summary>
    public static Encoding Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,

        // Digits are the same in every Windows code page, so one stands for all.
        _ => IsMostlyUtf8(start) ? Encoding.UTF8 : CodePage(WesternCodePage),
    };

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <summary>A stray byte does not make UTF-8 something else, and the last bytes may be half a letter.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> start)
    {
        int sound = 0, broken = 0;
        while (start.IndexOfAnyInRange((byte)128, byte.MaxValue) is var next and >= 0)
        {
            OperationStatus status = Rune.DecodeFromUtf8(start[next..], out _, out int length);
            (sound, broken) = status == OperationStatus.InvalidData ? (sound, broken + 1) : (sound + 1, broken);
            start = start[(next + length)..];
        }

        return broken == 0 || sound > 2 * broken;
    }

    private bool Fill()
    {
        int count;
        do
        {
            _file.Cancellation.ThrowIfCancellationRequested();
            count = _stream.Read(_bytes);
            Decode(count);
        }
        while (_length == 0 && count > 0);
        return _length > 0;
    }

    private void Decode(int count)
    {
        (_position, _length) = (0, _decoder.GetChars(_bytes.AsSpan(0, count), _letters, flush: count == 0));
        ReadOnlySpan<char> text = _letters.AsSpan(0, _length);
        int first = text.IndexOfAny('\r', '\n');
        if (_lineLength + (first < 0 ? _length : first) > LineLimit)
        {
            throw _file.LineTooLong();
        }

        _lineLength = first < 0 ? _lineLength + _length : _length - 1 - text.LastIndexOfAny('\r', '\n');
        if ((_total += count) > InputFile.ByteLimit)
        {
            throw _file.TooLarge();
        }
    }
}
