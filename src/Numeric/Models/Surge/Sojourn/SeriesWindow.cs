namespace PsSymbolic.Numeric;

/// <summary>
/// A series that holds between two times, outside which the tail is all but 1 or 0. A narrow law gets a short period and no damping,
/// so that its terms do not grow with the mean over the deviation. Safe across threads.
/// </summary>
/// <param name="Job">The job.</param>
/// <param name="Series">The series.</param>
/// <param name="From">The first time.</param>
/// <param name="Early">A bound on the chance of leaving before it.</param>
/// <param name="To">The last time.</param>
/// <param name="Late">A bound on the chance of outlasting it.</param>
/// <param name="IsNarrow">Whether the series has no damping, and so is also wrong by up to these two chances.</param>
internal sealed record SeriesWindow(FollowedJob Job, SeriesRefiner Series, double From, double Early, double To, double Late, bool IsNarrow)
{
    public const string Method = "forward equations";

    /// <summary>The paths that make a mean or a variance lie three deviations out, of the ten that a far tail is allowed.</summary>
    private const double LowMomentRarity = 0.3;

    /// <summary>A short period sees corners with a fraction of the terms. Its round-off is too large for early times and moments.</summary>
    private readonly SeriesRefiner _sharp = new(Job, new(new BromwichLine(1.5 * Job.Size, 24), 0, 1e-15), slowWork: 1e9);

    private double Aliasing => IsNarrow ? Early + Late : 0;

    /// <summary>The window, or null if a trial shows that the job is past the work limit.</summary>
    public static SeriesWindow? Of(FollowedJob job, double leastTail, CancellationToken cancellation)
    {
        if (ServiceSurvey.Of(job, Math.Max(leastTail, 1e-9), cancellation) is not { } survey)
        {
            return null;
        }

        // The service has a long upper tail where the queue may run low, unless the time itself keeps it within a period.
        double longest = (survey.Horizon < 2 * job.Size ? 4 : 1.4) * job.Size;
        for (double period = 32 * survey.Spread; period < longest; period *= 2.5)
        {
            double reach = period / 2 / survey.Pace, from = Math.Max(0, survey.Centre - reach);
            var series = new SeriesRefiner(job, new(new BromwichLine(period, 0), from));
            if (!survey.IsTakenOn && !series.PassesTrial(survey.Horizon, cancellation))
            {
                return null;
            }

            // The service rises with time. So if it lies within a period under the size at first and over it at last, it never strays.
            if (Beyond(series, from, 1, leastTail, cancellation).Bound is { } early
                && End(series, survey, 1.5 * reach, leastTail, cancellation) is var (to, late))
            {
                return new SeriesWindow(job, series, from, early, to, late, IsNarrow: true);
            }
        }

        return Damped(job, survey, leastTail, cancellation);
    }

    public Estimate Tail(double time, Goal goal)
    {
        if (time < From || time > To)
        {
            return time < From ? new Estimate(1, Early + Job.Found.Distance, Method) : new Estimate(0, Late + Job.Found.Lost, Method);
        }

        double Required(Refined sum) => goal.For(sum.Value);
        Refined tail = Series.Tail(time, Required, goal.Cancellation) ?? throw SurgeSojourn.PastLimit(time);
        if (!IsNarrow && tail.Truncation > Math.Max(Required(tail), 2e-10)
            && _sharp.Tail(time, Required, goal.Cancellation) is { } sharper)
        {
            tail = sharper.Error < tail.Error ? sharper : tail;
        }

        return new Estimate(tail.Value, tail.Error + Aliasing + Job.ErrorIn(tail.RateError, Math.Abs(tail.Value) + tail.Error), Method);
    }

    /// <summary>E (V − origin)^order, without what the paths that outlast the window add after it.</summary>
    public Estimate Moment(int order, double origin, double relative, CancellationToken cancellation)
    {
        var weight = new MomentWeight(order, origin, From, To);
        Refined mean = Series.Mean(weight, relative, cancellation) ?? throw SurgeSojourn.PastLimit(To);

        // The few paths that end before the window are taken to do so within half its length.
        double before = Math.Abs(weight.At(Math.Max(0, From - (To - From) / 2)) - weight.At(From));
        double error = mean.Error + Early * before + (Aliasing + Job.Found.Lost) * weight.Variation(From, To);
        double distortion = Job.Distortion(mean.RateError, order <= 2 ? LowMomentRarity : 1);
        double scale = Math.Pow(weight.Unit, order), rounding = 4 * order * Estimate.Epsilon * Math.Abs(weight.At(From));
        return new Estimate(scale * mean.Value, scale * (error + rounding + distortion * Math.Abs(mean.Value)), Method);
    }

    private static SeriesWindow? Damped(FollowedJob job, ServiceSurvey survey, double leastTail, CancellationToken cancellation)
    {
        // Damping magnifies the round-off of early times, which a small variance cannot bear. A longer period takes less of it.
        double stretch = survey.IsTakenOn || survey.Deviation > 0.22 * job.Size ? 4 : survey.Deviation > 0.12 * job.Size ? 5 : 6;
        var series = new SeriesRefiner(job, new(new BromwichLine(stretch * job.Size, 32)));
        if ((!survey.IsTakenOn && !series.PassesTrial(survey.Horizon, cancellation))
            || End(series, survey, double.PositiveInfinity, leastTail, cancellation) is not var (to, late))
        {
            return null;
        }

        return new SeriesWindow(job, series, 0, 0, to, late, IsNarrow: false);
    }

    /// <summary>The first of a rising run of times at which the tail is lost in its own error, and a bound on it there.</summary>
    private static (double Time, double Tail)? End(
        SeriesRefiner series, ServiceSurvey survey, double farthest, double leastTail, CancellationToken cancellation)
    {
        double before = double.PositiveInfinity, mostWork = 0;
        for (double reach = 0.6 * (survey.Horizon - survey.Centre); reach < farthest; reach *= 1.1)
        {
            (double tail, double? bound, double work) = Beyond(series, survey.Centre + reach, 0, leastTail, cancellation);
            if (bound is { } late)
            {
                return (survey.Centre + reach, late);
            }

            // An undamped series rises again once the service strays past its period.
            if (tail > 2 * before && double.IsFinite(farthest))
            {
                break;
            }

            // A tail that falls far more slowly than the survey foretold may never end, as under an overload that keeps growing.
            mostWork = mostWork > 0 ? mostWork : Math.Max(3 * ServiceSeries.TrialWork, 8 * work);
            before = work <= mostWork ? Math.Min(before, tail) : throw SurgeSojourn.PastLimit(survey.Centre + reach);
        }

        return null;
    }

    /// <summary>About how far the tail is from 0 or 1; a bound on that, if it is negligible or lost in its error; and the work.</summary>
    private static (double Distance, double? Bound, double Work) Beyond(
        SeriesRefiner series, double time, double level, double leastTail, CancellationToken cancellation)
    {
        Refined tail = series.Tail(time, sum => Math.Max(leastTail, 12 * Math.Abs(sum.Value - level)), cancellation)
            ?? throw SurgeSojourn.PastLimit(time);
        double seen = Math.Abs(tail.Value - level), distance = seen + tail.Truncation / 5;
        return (distance, distance <= Math.Max(leastTail, 2 * tail.Floor) ? seen + tail.Error : null, tail.Work);
    }
}
