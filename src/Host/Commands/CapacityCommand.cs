using PsSymbolic.Numeric;
using static System.FormattableString;

namespace PsSymbolic.Host;

/// <summary><c>pssym capacity</c>: the least capacity, or the highest arrival rate, that meets a target.</summary>
internal sealed class CapacityCommand : Subcommand
{
    private static readonly Flag Capacity =
        Flag.Number("--capacity", "R", "The capacity at hand, in place of the arrival rate: finds the highest arrival rate.");

    private static readonly Flag MeanRate = Flag.Number("--mean-rate", "M", "Target: this average rate per job, in size per unit time.");
    private static readonly Flag Average =
        Flag.Choice("--average", "Which average --mean-rate is. Default: time, the most hopeful.", "time", "job", "weighted");

    private static readonly Flag Rate =
        Flag.Number("--rate", "X", "Target: each job is served at this rate or faster, with --probability.");
    private static readonly Flag Probability = Flag.Number("--probability", "P", "The share of the busy time for --rate.");
    private static readonly Flag Quantile = Flag.Number("--quantile", "P", "Target: this share of the jobs leave --within a time.");
    private static readonly Flag Within = Flag.Number("--within", "T", "The time for --quantile, or with --slowdown the slowdown.");

    public override string Name => "capacity";

    public override string Summary => "The least capacity, or the highest arrival rate, that meets a percentile or a rate.";

    public override string Details =>
        "Give one target: --quantile P --within T, --mean-rate M [--average], or --rate X --probability P.\n"
        + "A --quantile takes --discipline, --slowdown, and --size or --min-size and --max-size.\n"
        + "With --arrival-rate the row is capacity; with --capacity it is arrival_rate. The load there comes with either.\n"
        + "For a mean rate there are also marginal and the three averages. For a rate there are the paper's capacity_interpolated,\n"
        + "its marginal_probability and marginal_rate, and the regime.";

    public override string[] Examples =>
    [
        "pssym capacity --service \"exp(mean=5)\" --arrival-rate 0.8 --quantile 0.99 --within 40",
        "pssym capacity --service-cdf sizes.txt --capacity 1.25e9 --quantile 0.99 --within 0.1 --discipline fb",
        "pssym capacity --service \"exp(mean=2)\" --arrival-rate 4 --mean-rate 2",
        "pssym capacity --service \"exp(mean=2)\" --arrival-rate 4 --rate 8 --probability 0.9,0.95,0.99",
    ];

    public override Flag[] Flags =>
    [
        .. ModelOptions.Sizes, ModelOptions.ArrivalRate, Capacity, Quantile, Within, .. JobOptions.All, ModelOptions.Discipline,
        MeanRate, Average, Rate, Probability, ModelOptions.Tolerance,
    ];

    public override void Answer(Request request, Report report)
    {
        ServiceTarget target = ReadTarget(request);
        Flag known = request.OneOf(ModelOptions.ArrivalRate, Capacity) ?? throw new InvalidInputException(
            "Give --arrival-rate X to find the least capacity, or --capacity R to find the highest arrival rate.");
        double given = request.Positive(known)!.Value;
        JobSizes sizes = request.ReadSizes(report);
        if (known == Capacity)
        {
            Estimate arrivalRate = target.HighestArrivalRate(given, sizes, request.Cancellation);
            report.Add("arrival_rate", arrivalRate);
            AddLoad(report, arrivalRate.Value * sizes.Mean / given, arrivalRate);
        }
        else if (target is MeanRateTarget mean)
        {
            AddPlan(report, mean.Plan(given, sizes, request.Cancellation), given * sizes.Mean);
        }
        else
        {
            Estimate capacity = target.LeastCapacity(given, sizes, request.Cancellation);
            AddCapacity(report, capacity, given * sizes.Mean);
            if (target is RateTarget rate)
            {
                AddInterpolated(report, rate.Interpolated(given, sizes), rate.Probability);
            }
        }
    }

    private static ServiceTarget ReadTarget(Request request)
    {
        Flag goal = request.OneOf(Quantile, MeanRate, Rate) ?? throw new InvalidInputException(
            "The target is missing. Give --quantile P --within T, --mean-rate M, or --rate X --probability P.");
        double value = request.RequiredNumber(goal);
        var job = JobOptions.Read(request);
        if (goal == Quantile)
        {
            return new PercentileTarget(value, request.RequiredNumber(Within))
            {
                Size = job.Size,
                Band = job.Band,
                IsSlowdown = job.IsSlowdown,
                Discipline = request.ReadDiscipline(),
                Tolerance = request.Number(ModelOptions.Tolerance),
            };
        }

        if (request.ReadDiscipline() != Discipline.ProcessorSharing || job is not (null, null, false))
        {
            throw new InvalidInputException(
                $"{goal.Name} is about all jobs under PS. Leave out --discipline, --slowdown and any size, or plan a --quantile.");
        }

        return goal == Rate
            ? new RateTarget(value, request.RequiredNumber(Probability))
            : new MeanRateTarget(value, ReadAverage(request)) { Tolerance = request.Number(ModelOptions.Tolerance) };
    }

    private static RateAverage ReadAverage(Request request) => request.Text(Average) switch
    {
        "job" => RateAverage.Job,
        "weighted" => RateAverage.Weighted,
        _ => RateAverage.Time,
    };

    private static void AddPlan(Report report, MeanRatePlan plan, double work)
    {
        AddCapacity(report, plan.Capacity, work);
        report.Add("marginal", plan.Marginal);
        report.Add("time_average", plan.TimeAverage);
        report.Add("job_average", plan.JobAverage);
        report.Add("weighted_average", plan.WeightedAverage);
    }

    private static void AddInterpolated(Report report, InterpolatedPlan plan, double probability)
    {
        report.Add("capacity_interpolated", plan.Capacity);
        report.Add("marginal_probability", plan.MarginalProbability);
        report.Add("marginal_rate", plan.MarginalRate);
        report.AddText("regime", plan.Limit == CapacityLimit.Rate ? "x-limited" : "p-limited");
        if (plan.Delivered.Value < probability - 1e-9)
        {
            report.Note("capacity_interpolated is the paper's smooth curve, and is too small: "
                + Invariant($"it gives the rate with probability {plan.Delivered.Value:G4}. Plan with capacity."));
        }
    }

    private static void AddCapacity(Report report, Estimate capacity, double work)
    {
        report.Add("capacity", capacity);
        AddLoad(report, work / capacity.Value, capacity);
    }

    /// <summary>Adds the load, which has the relative error of the answer that it comes from.</summary>
    private static void AddLoad(Report report, double load, Estimate answer)
    {
        double relative = answer.Error / answer.Value;
        report.Add("load", new Estimate(load, load * (relative * (1 + 2 * relative) + 1e-15), answer.Method) { Basis = answer.Basis });
        if (load * (1 + relative) > 1 - 1e-9)
        {
            report.Warn("The load there is 1 or more, or all but 1. The jobs of the target leave in time, but the queue has no margin: "
                + "from a load of 1 on, it grows without bound.");
        }
    }
}
