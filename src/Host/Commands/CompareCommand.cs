using System.Globalization;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>pssym compare</c>: the same traffic under each discipline, side by side.</summary>
internal sealed class CompareCommand : Subcommand
{
    private static readonly Flag Age = Flag.List("--age", "A", "Amounts of service, in size units, at which to give the Gittins index.");

    private static readonly double[] TypicalLevels = [0.1, 0.5, 0.9, 0.99];

    public override string Name => "compare";

    public override string Summary => "Which scheduler suits these sizes: PS, FB, FCFS, SRPT and LCFS side by side.";

    public override string Details =>
        "Rows: those of sojourn, slowdown (the mean time over the time needed alone), queue_mean and queue_variance, for each\n"
        + "discipline; hazard_class; and gittins_index, a rate per unit time.\n"
        + "Without --size, the slowdown is given for the sizes at p10, p50, p90 and p99.\n"
        + "With --buckets, the rows are the mean, quantile and tail of the slowdown in each band of sizes.";

    public override string[] Examples =>
    [
        "pssym compare --service \"hyperexp(mean=1, cv=3)\" --load 0.8 --quantiles 0.99 --age 1",
        "pssym compare --service \"exp(mean=1)\" --load 0.8 --size 5 --quantiles 0.5,0.99",
        "pssym compare --service-cdf sizes.txt --capacity 1.25e9 --load 0.8 --plot compare.svg",
        "pssym compare --service-cdf sizes.txt --load 0.8 --buckets 10 --discipline ps,fb,srpt --plot slowdown.svg",
    ];

    public override Flag[] Flags =>
    [
        .. ModelOptions.Traffic,
        ModelOptions.Discipline with { Help = "The disciplines to compare, from ps, fb, fcfs, srpt and lcfs. Default: the first four." },
        ModelOptions.Tolerance, .. JobOptions.All, Buckets.Option, Age, .. DistributionOptions.All,
    ];

    public override string SideBySide => "discipline";

    public override void Answer(Request request, Report report)
    {
        if (request.Has(Buckets.Option))
        {
            Buckets.Answer(request, report);
            return;
        }

        QueueModel any = request.ReadModel(report, Discipline.ProcessorSharing);
        var comparison = new DisciplineComparison(any);
        var job = JobOptions.Read(request);
        double[] ages = request.List(Age);
        Estimate[] indices = Array.ConvertAll(ages, age => comparison.GittinsIndex(age, request.Cancellation));
        bool isSteady = any.Load < 1;
        foreach ((QueueModel model, _, TimeDistribution time) in Steady(request, comparison, [job], report))
        {
            Report column = report.With(("discipline", model.Discipline.ShortName()));
            column.With(job.Coordinates).AddDistribution(request, time);
            foreach (double typical in job.Size is { } given ? [given] : TypicalSizes(any.Sizes, job.Band))
            {
                column.Add("slowdown", () => comparison.Slowdown(model.Discipline, typical, request.Cancellation), ("size", typical));
            }

            if (isSteady)
            {
                AddQueue(column, model, request.Cancellation);
            }
        }

        report.AddText("hazard_class", comparison.Hazard.ToString().ToLowerInvariant());
        for (int i = 0; i < ages.Length; i++)
        {
            report.Add("gittins_index", indices[i], ("age", ages[i]));
        }

        if (isSteady && report.Only is null)
        {
            report.Note(comparison.Advice(request.Cancellation));
        }
    }

    /// <summary>
    /// The time of each job under each discipline asked for. In overload small jobs still have one under FB and SRPT, and the others get
    /// a note. If no job has any, the last refusal stands.
    /// </summary>
    public static List<(QueueModel Model, JobOptions Job, TimeDistribution Time)> Steady(
        Request request, DisciplineComparison comparison, JobOptions[] jobs, Report report)
    {
        List<(QueueModel, JobOptions, TimeDistribution)> times = [];
        NotComputableException? refusal = null;
        foreach (QueueModel model in request.ReadDisciplines().Select(discipline => comparison[discipline]))
        {
            foreach (JobOptions job in jobs)
            {
                try
                {
                    times.Add((model, job, job.In(model)));
                }
                catch (NotComputableException thrown) when (model.Load >= 1 && (job.Size is not null || job.Band is not null))
                {
                    string which = job.Size is null ? "some of these jobs have" : "a job of this size has";
                    report.Note($"At this load, {which} no steady state under {model.Discipline.ShortName().ToUpperInvariant()}.");
                    refusal = thrown;
                }
            }
        }

        return times.Count > 0 ? times : throw refusal!;
    }

    // Three digits are enough to label a row, but an atom keeps its own size, since a job just above it fares very differently.
    private static IEnumerable<double> TypicalSizes(JobSizes sizes, SizeBand? band) => TypicalLevels
        .Select(level => band?.Quantile(sizes, level) ?? sizes.Quantile(level))
        .Select(size => sizes.Tail(Math.BitDecrement(size)) - sizes.Tail(size) > 1e-9 || Rounded(size) > band?.UpTo ? size : Rounded(size))
        .Distinct();

    private static double Rounded(double size) =>
        double.Parse(size.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static void AddQueue(Report column, QueueModel model, CancellationToken cancellation)
    {
        QueueLengthDistribution length = model.QueueLength();
        column.Add("queue_mean", () => length.Mean(cancellation));
        if (!length.HasOnlyMean)
        {
            column.Add("queue_variance", () => length.Variance(cancellation));
        }
    }
}
