using System.Runtime.ExceptionServices;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>compare --buckets</c>: percentiles of the slowdown by band of sizes, under each discipline.</summary>
internal static class Buckets
{
    public static readonly Flag Option = Flag.List(
        "--buckets",
        "N|SIZES",
        "Give the slowdown in N bands of sizes with equal shares, or below, between and above these sizes. Default: p50 and p99, to a "
        + "--tolerance of 1e-3.");

    /// <summary>Enough for two or three digits of a p99, which is all that a table by size is read to.</summary>
    private const string UsualTolerance = "1e-3";

    private static readonly double[] UsualLevels = [0.5, 0.99];

    public static void Answer(Request request, Report report)
    {
        Array.ForEach([ModelOptions.Size, JobOptions.MinSize, JobOptions.MaxSize], other => request.OneOf(Option, other));
        _ = request.Has(JobOptions.Slowdown);
        request = request.With(ModelOptions.Tolerance.Name, request.Text(ModelOptions.Tolerance) ?? UsualTolerance);
        QueueModel any = request.ReadModel(report, Discipline.ProcessorSharing);
        (double[] levels, double[] times) = (request.ReadQuantiles(UsualLevels), request.ReadTimes());
        JobOptions[] jobs = [.. ReadBands(request, any.Sizes).Select(band => new JobOptions(null, band, IsSlowdown: true))];
        var cells = CompareCommand.Steady(request, new DisciplineComparison(any), jobs, report);
        (CancellationToken cancellation, int done) = (request.Cancellation, 0);
        Report Cell((QueueModel Model, JobOptions Job, TimeDistribution Slowdown) cell)
        {
            Report own = new Report(report.Coordinates) { Only = report.Only }.With(
                ("discipline", cell.Model.Discipline.ShortName()), ("min_size", cell.Job.Band!.Above), ("max_size", cell.Job.Band.UpTo));
            own.Add("mean", () => cell.Slowdown.Mean(cancellation));
            Array.ForEach(levels, level => own.Add("quantile", () => cell.Slowdown.Quantile(level, cancellation), ("p", level)));
            Array.ForEach(times, time => own.Add("tail", () => cell.Slowdown.Tail(time, cancellation), ("t", time)));
            request.Progress.Report((double)Interlocked.Increment(ref done) / cells.Count);
            return own;
        }

        Report[] answers = new Report[cells.Count];
        try
        {
            Parallel.For(0, cells.Count, new() { CancellationToken = cancellation }, i => answers[i] = Cell(cells[i]));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        // Each quantity's rows stand together, so that a table reads down the sizes.
        IEnumerable<Row> rows = answers.SelectMany(answer => answer.Rows);
        report.Rows.AddRange(rows.GroupBy(row => (row.Quantity, row["p"], row["t"])).SelectMany(group => group));
        report.Remarks.AddRange(answers.SelectMany(answer => answer.Remarks).Distinct());
    }

    private static IReadOnlyList<SizeBand> ReadBands(Request request, JobSizes sizes) => request.List(Option) switch
    {
        [var count] when count is >= 1 and <= 1000 && count == Math.Floor(count) => SizeBand.OfEqualShare(sizes, (int)count),
        [var other] => throw new InvalidInputException(
            $"--buckets takes a count of bands from 1 to 1000, not {Digits.Full(other)}. To part the jobs at one size S, write 0,S."),
        var edges when edges.Zip(edges[1..]).Any(pair => !(pair.First >= 0 && pair.First < pair.Second)) =>
            throw new InvalidInputException("The sizes of --buckets must ascend from 0 or more, as in 1e4,1e5,1e6."),
        var edges => SizeBand.Between(sizes, edges),
    };
}
