using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace PsSymbolic.Host;

/// <summary>Reads a sheet of an Excel workbook as rows.</summary>
internal static class Workbook
{
    /// <summary>A workbook is unpacked in memory, and its text is kept there.</summary>
    public const int ByteLimit = 100_000_000;

    /// <summary>The reader gives every cell up to the last row and column that has a value or a format.</summary>
    private const long CellLimit = 500_000_000;
    private const int RowsSearched = 200;

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The rows of the chosen sheet, or else of the one visible sheet that has numbers.</summary>
    public static IEnumerable<FileRow> Read(InputFile file, Stream stream, byte[] start, int count)
    {
        using MemoryStream whole = Load(file, stream, start, count);
        using IExcelDataReader reader = Guard(file, () => Open(file, whole));
        Guard(file, () => MoveToSheet(file, reader));
        HashSet<int> sums = Guard(file, () => SheetFormulas.SummaryLines(whole, reader.Name));
        if (reader.RowCount > InputFile.RowLimit || (long)reader.RowCount * reader.FieldCount > CellLimit)
        {
            throw TooLarge(file);
        }

        // The reader gives no value for an error, or for a formula that was never worked out, just as for a blank cell with a format.
        Tally blanks = new(), hidden = new();
        file.MostRows = reader.RowCount;
        for (int line = 1; Guard(file, reader.Read); line++)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            FileRow row = Guard(file, () => Current(reader, line, file.DurationColumns));
            if (row.Cells.Length == 0 && Enumerable.Range(0, reader.FieldCount).Any(column => reader.GetNumberFormatIndex(column) >= 0))
            {
                blanks.Add(line);
            }

            if (row.Cells.Length > 0 && reader.RowHeight == 0)
            {
                hidden.Add(line);
            }

            yield return sums.Contains(line) ? row with { SumsUp = true } : row;
        }

        blanks.Tell(file.Note, "whose cells are blank or hold errors such as #DIV/0!");
        hidden.Tell(
            file.Warn, "that the sheet hides or filters out", " To leave such rows out, copy the others to a new sheet.", deed: "read");
    }

    private static StoppableStream Load(InputFile file, Stream stream, byte[] buffer, int count)
    {
        if (stream.CanSeek && stream.Length > ByteLimit)
        {
            throw TooLarge(file);
        }

        var whole = new StoppableStream(file.Cancellation) { Capacity = stream.CanSeek ? (int)stream.Length : 0 };
        for (; count > 0; count = stream.Read(buffer))
        {
            whole.Write(buffer, 0, count);
            if (whole.Length > ByteLimit)
            {
                throw TooLarge(file);
            }
        }

        return whole;
    }

    private static IExcelDataReader Open(InputFile file, MemoryStream whole)
    {
        if (whole.GetBuffer()[0] == 'P')
        {
            using var archive = new ZipArchive(whole, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > InputFile.UnpackedLimit)
            {
                throw TooLarge(file);
            }
        }

        // The reader asks for a Windows code page even when the workbook needs none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        whole.Position = 0;
        return ExcelReaderFactory.CreateReader(whole);
    }

    private static bool MoveToSheet(InputFile file, IExcelDataReader reader)
    {
        // The reader finds no sheet in the strict form of xlsx, whose names for things differ.
        if (reader.ResultsCount == 0)
        {
            throw file.Refusal("it has no sheet that can be read. Save it as a plain Excel workbook, not a strict one, or as CSV.");
        }

        var names = new List<string>();
        var filled = new List<int>();
        do
        {
            names.Add(reader.Name);
            filled.AddRange(reader.VisibleState is not ("hidden" or "veryhidden") && HasNumbers(reader) ? [names.Count - 1] : []);
        }
        while (reader.NextResult());

        int chosen = file.Sheet is null
            ? filled.FirstOrDefault()
            : names.FindIndex(name => name.Equals(file.Sheet, StringComparison.OrdinalIgnoreCase));
        chosen = chosen < 0 && int.TryParse(file.Sheet, CultureInfo.InvariantCulture, out int number) ? number - 1 : chosen;
        if (chosen < 0 || chosen >= names.Count || (file.Sheet is null && filled.Count > 1))
        {
            string cause = file.Sheet is null ? "several sheets have numbers" : $"there is no sheet {Spelling.Quote(file.Sheet)}";
            throw file.Refusal($"{cause}. Give --sheet with one of {string.Join(", ", names.Select(name => Spelling.Quote(name)))}.");
        }

        reader.Reset();
        return Enumerable.Range(0, chosen).All(_ => reader.NextResult());
    }

    private static bool HasNumbers(IExcelDataReader reader)
    {
        for (int line = 1; line <= RowsSearched && reader.Read(); line++)
        {
            if (Array.Exists(Current(reader, line, []).Cells, NumberText.IsNumber))
            {
                return true;
            }
        }

        return false;
    }

    private static FileRow Current(IExcelDataReader reader, int line, HashSet<int> durations)
    {
        string[] cells = new string[reader.FieldCount];
        for (int i = 0; i < cells.Length; i++)
        {
            object? value = reader.GetValue(i);
            value = value is DateTime date ? WithoutOrigin(date) : value;

            // The reader takes a format that shows no hours, such as mm:ss.000, for a time of day.
            bool isDuration = value is DateTime { Year: 1 }
                && !reader.GetNumberFormatString(i).ToUpperInvariant().AsSpan().ContainsAny("HDY");
            value = isDuration ? new TimeSpan(((DateTime)value!).Ticks) : value;
            if (value is TimeSpan)
            {
                durations.Add(i);
            }

            cells[i] = value switch
            {
                double number => NumberText.Unambiguous(number),
                TimeSpan span => NumberText.Unambiguous(Math.Round(span.TotalSeconds, 6)),
                DateTime { Year: 1 } time => FormattableString.Invariant($"{time.Ticks / TimeSpan.TicksPerHour}:{time:mm:ss.FFF}"),
                DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
            };
        }

        return FileRow.Of(line, cells);
    }

    /// <summary>The reader puts a time of day on the workbook's day 0, in 1899 or 1904. Text puts it on the first day of year 1.</summary>
    private static DateTime WithoutOrigin(DateTime time) => time switch
    {
        { Year: 1899, DayOfYear: 365 } or { Year: 1900, Month: 1 } => new DateTime((time - new DateTime(1899, 12, 31)).Ticks),
        { Year: 1904, Month: 1 } => new DateTime((time - new DateTime(1904, 1, 1)).Ticks),
        _ => time,
    };

    /// <summary>A damaged workbook makes the reader throw whatever its zip, XML or index code meets first.</summary>
    private static T Guard<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw file.Refusal("it is locked with a password. Save it without one.");
        }
        catch (Exception exception) when (exception is not (PsSymbolicException or OperationCanceledException or OutOfMemoryException))
        {
            throw new InvalidInputException(
                $"{file.Name} is no Excel workbook that can be read ({exception.Message.TrimEnd('.')}). Save it again as xlsx or CSV.",
                exception);
        }
    }

    private static LimitExceededException TooLarge(InputFile file) => new(
        $"{file.Name} is past the limit for a workbook: {ByteLimit / 1_000_000} MB, {InputFile.UnpackedLimit / 1_000_000} MB unpacked, "
        + $"and {CellLimit / 1_000_000} million cells up to a sheet's last row and column. Save it as CSV.");

    /// <summary>The reader goes through a whole sheet before it gives the first row, and can be stopped only where it reads.</summary>
    private sealed class StoppableStream(CancellationToken cancellation) : MemoryStream
    {
        // In a derived class, the read into a span comes here too.
        public override int Read(byte[] buffer, int offset, int count)
        {
            cancellation.ThrowIfCancellationRequested();
            return base.Read(buffer, offset, count);
        }
    }
}
