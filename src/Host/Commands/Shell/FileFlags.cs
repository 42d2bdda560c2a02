namespace PsSymbolic.Host;

/// <summary>Reads the files that options name, once for a whole sweep, under the options that settle what a file leaves open.</summary>
internal static class FileFlags
{
    public static readonly Flag Column = Flag.Text("--column", "NAME|NUMBER", "The file's column of sizes or counts, if it has several.");
    public static readonly Flag Sheet = Flag.Text("--sheet", "NAME|NUMBER", "The workbook's sheet, if several have numbers.");
    public static readonly Flag Decimal =
        Flag.Choice("--decimal", "The file's decimal mark, if 1,234 could be read both ways.", "point", "comma");
    public static readonly Flag TimeColumn = Flag.Text("--time-column", "NAME|NUMBER", "The file's column of times, if that is not plain.");
    public static readonly Flag DateOrder = Flag.Choice("--date-order", "Whether 01/02/2024 has the day or the month first.", "dmy", "mdy");
    public static readonly Flag TimeUnit =
        Flag.Choice(
            "--time-unit", "The unit of times that are bare numbers. Default: s, or an epoch's.", "ns", "us", "ms", "s", "min", "h", "d");

    /// <summary>The options of any file. <see cref="ModelOptions.Sizes"/> has them already.</summary>
    public static Flag[] Common => [Column, Sheet, Decimal];

    /// <summary>The further options of a rate series or trace.</summary>
    public static Flag[] Times => [TimeColumn, DateOrder, TimeUnit];

    public static RateSeries ReadRateSeries(this Request request, Flag flag, Report report) =>
        request.Read(flag, report, file => RateSeries.Read(file, request.Text(Column), request.Text(TimeColumn)));

    public static JobTrace ReadTrace(this Request request, Flag flag, Report report) =>
        request.Read(flag, report, file => JobTrace.Read(file, request.Text(Column), request.Text(TimeColumn)));

    /// <summary>What <paramref name="read"/> makes of the file. Its notes and warnings go to the report.</summary>
    public static T Read<T>(this Request request, Flag flag, Report report, Func<InputFile, T> read)
    {
        Contents<T> contents = request.Once(flag.Name, () =>
        {
            InputFile file = Open(request, flag);
            return new Contents<T>(file, read(file));
        });
        contents.File.Notes.ForEach(report.Note);
        contents.File.Warnings.ForEach(report.Warn);
        return contents.Value;
    }

    private static InputFile Open(Request request, Flag flag) => new(request.RequiredText(flag), request.OpenInput, request.Cancellation)
    {
        Sheet = request.Text(Sheet),
        DecimalMark = request.Text(Decimal) is { } mark ? mark == "comma" ? ',' : '.' : null,
        DayFirst = request.Text(DateOrder) is { } order ? order == "dmy" : null,
        SecondsPerUnit = request.Text(TimeUnit) switch
        {
            "ns" => 1e-9,
            "us" => 1e-6,
            "ms" => 1e-3,
            "s" => 1,
            "min" => 60,
            "h" => 3600,
            "d" => 86400,
            _ => null,
        },
    };

    private sealed record Contents<T>(InputFile File, T Value);
}
