namespace PsSymbolic.Host;

/// <summary>A file that the user named, how to read it where it is ambiguous, and what the readers have to say about it.</summary>
/// <param name="path">The path, or <c>-</c> for standard input.</param>
/// <param name="openInput">Opens standard input.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class InputFile(string path, Func<Stream> openInput, CancellationToken cancellation)
{
    public const long ByteLimit = 2_000_000_000;
    public const int RowLimit = 25_000_000;

    /// <summary>The bytes that a gzip file or a workbook may unpack to: about what can be unpacked in half a second.</summary>
    public const long UnpackedLimit = 500_000_000;

    public string Name => path == "-" ? "standard input" : path;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The decimal mark, if the user gave it.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The order of the parts of 01/02/03, if the user gave it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The unit of times that are bare numbers, if the user gave it.</summary>
    public double? SecondsPerUnit { get; init; }

    /// <summary>The name or number of a workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>A bound on the rows: the lines of the file, once they are counted.</summary>
    public int MostRows { get; set; } = RowLimit;

    /// <summary>The columns of a workbook whose numbers are durations, and so are in seconds whatever their names say.</summary>
    public HashSet<int> DurationColumns { get; } = [];

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public Stream Open()
    {
        try
        {
            // Excel keeps a file that it has open locked against readers that do not share it.
            Stream stream = path == "-"
                ? openInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (stream.CanSeek && stream.Length > ByteLimit)
            {
                stream.Dispose();
                throw TooLarge();
            }

            return stream;
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InvalidInputException($"There is no file {path}. Check its name and folder.", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(exception);
        }
    }

    public void Note(string remark) => Notes.Add($"{Name}: {remark}");

    public void Warn(string remark) => Warnings.Add($"{Name}: {remark}");

    public InvalidInputException Refusal(string cause) => new($"{Name}: {cause}");

    public InvalidInputException Refusal(int line, string cause) => new($"{Name}, line {line}: {cause}");

    public InvalidInputException Unreadable(Exception cause) =>
        new(Directory.Exists(path) ? $"{path} is a folder. Name a file in it." : $"{Name} cannot be read: {cause.Message}", cause);

    public LimitExceededException LineTooLong() =>
        new($"{Name} has a line past the limit of {TextSource.LineLimit} characters. Put one row on each line.");

    public LimitExceededException TooLarge() =>
        new($"{Name} is past the limit of {ByteLimit / 1_000_000_000} GB and {RowLimit / 1_000_000} million lines. Give a part of it.");
}
