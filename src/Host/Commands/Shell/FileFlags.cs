namespace PsSymbolic.Host;

/// <summary>Reads the files that options name, once for a whole sweep, under the options that settle what a file leaves open.</summary>
internal static class FileFlags
{
    public static readonly Flag Column = Flag.Text("--column", "NAME|NUMBER", "The file's column of sizes or counts, if it has several.");
    public static readonly Flag Sheet = Flag.Text("--sheet", "NAME|NUMBER", "The workbook's sheet, if several have numbers.");
    public static readonly Flag Decimal =
        Flag.Choice("--decimal", "The file's decimal mark, if 1,234 could be read both ways.", "point", "comma");
    public static readonly Flag TimeColumn = Flag.Text("--time-column", "NAME|NUMBER", "The file's column of times, if that is not plain.");
    public static readonly Flag DateOrder =
        Flag.Choice("--date-order", "Whether 01/02/03 has the day, the month or the year first.", "dmy", "mdy", "ymd");
    public static readonly Flag TimeUnit =
        Flag.Choice(
            "--time-unit", "The unit of times that are bare numbers. Default: s, or an epoch's.", "ns", "us", "ms", "s", "min", "h", "d");
    public static readonly Flag ArrivalValues = Flag.Choice(
        "--arrival-values", "What the arrival file holds. Default: what its header says, or counts.", "counts", "rates", "cumulative");
    public static readonly Flag Gaps = Flag.Switch("--gaps", "The trace's times are the gaps between arrivals.");

    /// <summary>The options of any file. <see cref="ModelOptions.Sizes"/> has them already.</summary>
    public static Flag[] Common => [Column, Sheet, Decimal];

    /// <summary>The further options of a rate series or trace.</summary>
    public static Flag[] Times => [TimeColumn, DateOrder, TimeUnit, ArrivalValues];

    public static RateSeries ReadRateSeries(this Request request, Flag flag, Report report) =>
        request.Read(flag, report, file => RateSeries.Read(
            file,
            request.Text(Column),
            request.Text(TimeColumn),
            request.Text(ArrivalValues) is { } kind ? Enum.Parse<ArrivalValues>(kind, ignoreCase: true) : null));

    public static JobTrace ReadTrace(this Request request, Flag flag, Report report) =>
        request.Read(flag, report, file => JobTrace.Read(file, request.Text(Column), request.Text(TimeColumn), request.Has(Gaps)));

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
        DateOrder = request.Text(DateOrder) switch
        {
            "dmy" => Host.DateOrder.DayFirst,
            "mdy" => Host.DateOrder.MonthFirst,
            "ymd" => Host.DateOrder.YearFirst,
            _ => null,
        },
        SecondsPerUnit = request.Text(TimeUnit) is { } unit ? Host.TimeUnit.Named(unit)?.Seconds : null,
    };

    private sealed record Contents<T>(InputFile File, T Value);
}
