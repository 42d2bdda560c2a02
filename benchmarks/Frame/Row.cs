namespace PsSymbolic.Benchmarks;

/// <summary>A group of rows in the report. Every class that implements this is found and run.</summary>
internal interface IRows
{
    IEnumerable<Row> Measure();
}

/// <summary>One line of the report.</summary>
/// <param name="Work">What was measured.</param>
/// <param name="Result">The figures.</param>
/// <param name="Verdict">The target, and whether it was met.</param>
internal sealed record Row(string Work, string Result, string Verdict = "")
{
    /// <summary>We should be at least <paramref name="target"/> times as fast as the peer. Times are in seconds.</summary>
    public static Row Faster(string work, double ours, string peer, double theirs, double? target) =>
        new(work, $"{Time(ours)}; {peer} {Time(theirs)}: {theirs / ours:0.0#}× as fast",
            Judge("at least", target, theirs / ours >= target));

    /// <summary>We should cost at most <paramref name="target"/> times the baseline. Times are in seconds.</summary>
    public static Row Within(string work, double ours, string baseline, double theirs, double target) =>
        new(work, $"{Time(ours)}; {baseline} {Time(theirs)}: {ours / theirs:0.0#}× its time",
            Judge("at most", target, ours / theirs <= target));

    public static Row Skipped(string work, string missing) => new(work, $"skipped: {missing} is missing");

    /// <summary>How time and allocation grow from a usual job to one ten times its size.</summary>
    public static Row Growth(string work, Action usual, Action tenfold)
    {
        (double time, double longTime) = (Timing.Seconds(usual), Timing.Seconds(tenfold));
        (long bytes, long moreBytes) = (Timing.Allocated(usual), Timing.Allocated(tenfold));
        return new(work,
            $"{Time(time)} to {Time(longTime)} ({longTime / time:0.0}×); allocates {bytes / 1e6:0.###} to {moreBytes / 1e6:0.###} MB");
    }

    public static string Time(double seconds) => seconds switch
    {
        < 0.9995e-6 => $"{seconds * 1e9:G3} ns",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    private static string Judge(string bound, double? target, bool isMet) =>
        target is null ? "" : $"target {bound} {target}×: {(isMet ? "met" : "MISSED")}";
}
