using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>pssym throughput</c>: the rate at which each job is served under processor sharing.</summary>
internal sealed class ThroughputCommand : Subcommand
{
    private static readonly Flag Rate = Flag.List("--rate", "X", "Rates, in size per unit time, at which to give P(a job's rate >= X).");

    public override string Name => "throughput";

    public override string Summary => "The rate that each job gets from a shared server: three averages and the tail.";

    public override string Details =>
        "Rows: time_average (over the busy time), job_average (of size over sojourn time: what users see) and weighted_average (by the\n"
        + "jobs present); at each rate, rate_tail and the paper's rate_tail_interpolated. --size changes only job_average.";

    public override string[] Examples =>
    [
        "pssym throughput --service \"exp(mean=2)\" --arrival-rate 4 --capacity 10 --rate 3",
        "pssym throughput --service \"det(1)\" --load 0.1:0.9:0.2 --format csv",
        "pssym throughput --service-cdf sizes.txt --capacity 1.25e9 --load 0.8 --size 1e6",
    ];

    public override Flag[] Flags => [.. ModelOptions.Traffic, ModelOptions.Size, Rate, ModelOptions.Tolerance];

    public override void Answer(Request request, Report report)
    {
        var rates = new Throughput((ProcessorSharing)request.ReadModel(report, Discipline.ProcessorSharing));
        report.Add("time_average", rates.TimeAverage);
        if (request.Positive(ModelOptions.Size) is { } size)
        {
            report.Add("job_average", () => rates.JobAverage(size, request.Cancellation), ("size", size));
        }
        else
        {
            report.Add("job_average", () => rates.JobAverage(request.Cancellation));
        }

        report.Add("weighted_average", rates.WeightedAverage);
        foreach (double rate in request.List(Rate))
        {
            request.Cancellation.ThrowIfCancellationRequested();
            report.Add("rate_tail", rates.RateTail(rate), ("rate", rate));
            report.Add("rate_tail_interpolated", rates.InterpolatedRateTail(rate), ("rate", rate));
        }
    }
}
