using System.Globalization;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>pssym compare</c>: the same traffic under each discipline, side by side.</summary>
internal sealed class CompareCommand : Subcommand
{
    private static readonly Flag Age = Flag.List("--age", "A", "Amounts of service, in size units, at which to give the Gittins index.");

    private static readonly double[] TypicalLevels = [0.1, 0.5, 0.9, 0.99];

    public override string Name => "compare";

    public override string Summary => "Which scheduler suits these sizes: PS, FB, FCFS and SRPT side by side.";

    public override string Details =>
        "Rows: those of sojourn, slowdown (the mean time over the time needed alone), queue_mean and queue_variance, for each\n"
        + "discipline; hazard_class; and gittins_index, a rate per unit time. Under SRPT there are only means.\n"
        + "Without --size, the slowdown is given for the sizes at p10, p50, p90 and p99.";

    public override string[] Examples =>
    [
        "pssym compare --service \"hyperexp(mean=1, cv=3)\" --load 0.8 --quantiles 0.99 --age 1",
        "pssym compare --service \"exp(mean=1)\" --load 0.8 --size 5 --quantiles 0.5,0.99",
        "pssym compare --service-cdf sizes.txt --capacity 1.25e9 --load 0.8 --plot compare.svg",
    ];

    public override Flag[] Flags => [.. ModelOptions.Traffic, ModelOptions.Tolerance, ModelOptions.Size, Age, .. DistributionOptions.All];

    public override string SideBySide => "discipline";

    public override void Answer(Request request, Report report)
    {
        QueueModel any = request.ReadModel(report, Discipline.ProcessorSharing);
        var comparison = new DisciplineComparison(any);
        double? size = request.Positive(ModelOptions.Size);
        double[] ages = request.List(Age);
        Estimate[] indices = Array.ConvertAll(ages, age => comparison.GittinsIndex(age, request.Cancellation));
        bool isSteady = any.Load < 1;
        foreach (QueueModel model in comparison.Models)
        {
            Report column = report.With(("discipline", model.Discipline.ShortName()));
            if (SojournOf(model, size, isSteady, report) is not { } sojourn)
            {
                continue;
            }

            Report job = size is null ? column : column.With(("size", size.Value));
            if (model.Discipline == Discipline.ShortestRemainingTime)
            {
                job.Add("mean", () => sojourn.Mean(request.Cancellation));
            }
            else
            {
                job.AddDistribution(request, sojourn);
            }

            foreach (double typical in size is { } given ? [given] : TypicalSizes(any.Sizes))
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

    // In overload a small job still has an answer under SRPT, and perhaps under FB. If it has none under SRPT, it has none at all.
    private static TimeDistribution? SojournOf(QueueModel model, double? size, bool isSteady, Report report)
    {
        try
        {
            return size is null ? model.Sojourn() : model.Sojourn(size.Value);
        }
        catch (NotComputableException) when (!isSteady && size is not null && model.Discipline != Discipline.ShortestRemainingTime)
        {
            report.Note($"At this load, a job of this size has no steady state under {model.Discipline.ShortName().ToUpperInvariant()}.");
            return null;
        }
    }

    // Three digits are enough to label a row, but an atom keeps its own size, since a job just above it fares very differently.
    private static IEnumerable<double> TypicalSizes(JobSizes sizes) => TypicalLevels.Select(sizes.Quantile).Select(size =>
        sizes.Tail(Math.BitDecrement(size)) - sizes.Tail(size) > 1e-9 ? size : Rounded(size)).Distinct();

    private static double Rounded(double size) =>
        double.Parse(size.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static void AddQueue(Report column, QueueModel model, CancellationToken cancellation)
    {
        QueueLengthDistribution length = model.QueueLength();
        column.Add("queue_mean", () => length.Mean(cancellation));
        if (model.Discipline != Discipline.ShortestRemainingTime)
        {
            column.Add("queue_variance", () => length.Variance(cancellation));
        }
    }
}
