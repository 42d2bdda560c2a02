using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>pssym simulate</c>: an event simulation of the models that the other commands solve, or a replay of a trace.</summary>
internal sealed class SimulateCommand : Subcommand
{
    private const long DefaultJobs = 1_000_000, DefaultReplications = 100_000;
    private const string StampsEnd = "A log such as nginx's stamps a job's end, and not its arrival.";

    private static readonly Flag Jobs =
        Flag.Number("--jobs", "N", "Arrivals of a stationary run (default 1e6), or replications of any other (default 1e5).");

    private static readonly Flag Seed = Flag.Number("--seed", "S", "Picks the random numbers. One seed, one result. Default: 1.");
    private static readonly Flag Threads = Flag.Number("--threads", "N", "The most threads to use. Default: one for each core.");
    private static readonly Flag Trace =
        Flag.Text("--trace", "FILE", "Replay these arrival times and sizes. --load then sets the capacity.");
    private static readonly Flag Spread =
        Flag.Switch("--spread", "Spread a trace's arrivals over the ticks of its clock, such as whole seconds, by a seeded draw.");
    private static readonly Flag Found = Flag.Number("--found", "N", "Under PS, the number of other jobs that a job finds; any load.");
    private static readonly Flag Busy = Flag.Switch("--busy-period", "Measure busy periods in place of sojourn times.");
    private static readonly Flag Virtual = Flag.Switch("--virtual", "With --service-rate, follow a virtual job, which slows no other.");
    private static readonly Flag ArrivalRate =
        SurgeOptions.ArrivalRate with { Help = "Jobs per unit time; with --service-rate, any formula in t." };
    private static readonly Flag At =
        DistributionOptions.At with { Help = "Times for the tail; with --initial or --service-rate, for the queue." };

    public override string Name => "simulate";

    public override string Summary => "Simulate any of these models, SRPT too, or replay a trace. Errors are 95% half-widths.";

    public override string Details =>
        "Takes the options of the command that it checks. Rows: mean, variance, moment, quantile and tail of the sojourn time;\n"
        + "queue_mean, queue_variance and probability. With --initial, --max-age, or --count and --at together, it checks queue --at;\n"
        + "with --busy-period, busy-period; with --service-rate, surge. A trace also gets poisson_mean, the mean that Poisson arrivals\n"
        + "of the same rate and sizes would have.";

    public override string[] Examples =>
    [
        "pssym simulate --service \"erlang(k=2, mean=1)\" --load 0.8 --discipline srpt --jobs 1e5",
        "pssym simulate --service \"det(1)\" --load 1.2 --discipline fb --initial 3 --at 5,10 --count 0,3 --jobs 1e4",
        "pssym simulate --arrival-rate \"if(t<25, 1.2, 0.2)\" --service-rate 1 --size 10 --within 20 --at 25 --jobs 1e4",
        "pssym simulate --trace requests.csv --column tokens --load 0.8",
    ];

    public override Flag[] Flags =>
    [
        .. ModelOptions.Sizes, ArrivalRate, ModelOptions.Load, ModelOptions.Capacity, ModelOptions.Discipline, Jobs, Seed, Threads,
        ModelOptions.Tolerance with { Help = "Only for --as: --jobs sets the accuracy." }, ModelOptions.Size, Found, At,
        JobOptions.Slowdown with { Help = "With --size, divide every time by the time that the job would need alone." },
        DistributionOptions.Quantiles, DistributionOptions.Moments, QueueCommand.Count, QueueCommand.Initial, QueueCommand.MaxAge, Busy,
        SurgeOptions.ServiceRate, SurgeOptions.ArrivalFile, SurgeOptions.Start, SurgeOptions.Within, Virtual, Trace, .. FileFlags.Times,
        FileFlags.Gaps, Spread,
    ];

    public override bool SweepsInParallel => false;

    public override void Answer(Request request, Report report)
    {
        Flag? source =
            request.OneOf(Trace, SurgeOptions.ServiceRate, ModelOptions.Service, ModelOptions.ServiceCdf, ModelOptions.ServiceSamples);
        if (request.Has(Derivatives.By))
        {
            throw new NotComputableException("A simulation is too noisy for --by. Give --by to the command that this one checks.");
        }

        if (request.Has(JobOptions.Slowdown) && (!request.Has(ModelOptions.Size) || source == Trace || source == SurgeOptions.ServiceRate
            || Array.Exists([Busy, QueueCommand.Initial, QueueCommand.MaxAge], request.Has)))
        {
            throw new NotComputableException(
                "--slowdown is simulated only for one --size in a stationary queue. For a random job, use pssym sojourn --slowdown.");
        }

        if (source == Trace)
        {
            Replay(request, report);
        }
        else if (source == SurgeOptions.ServiceRate)
        {
            Surge(request, report);
        }
        else if (QueueCommand.ReadDraining(request, report) is Backlog draining)
        {
            double[] times = request.List(At);
            AddLengths(report, request, times, draining.SimulateQueueLength(
                times, QueueCommand.ReadMaxAge(request), Options(request, DefaultReplications), request.Progress, request.Cancellation));
        }
        else
        {
            Poisson(request, report);
        }
    }

    private static void Surge(Request request, Report report)
    {
        SurgeModel model = request.ReadSurgeModel(report);
        double[] times = request.List(At);
        if (request.Positive(ModelOptions.Size) is double size)
        {
            report.NoteOwnService(model);
            SimulatedTimes sojourns = model.SimulateSojourn(
                size,
                request.Number(SurgeOptions.Start) ?? 0,
                request.Has(Virtual) ? SurgeJob.Virtual : SurgeJob.Real,
                Options(request, DefaultReplications, SurgeOptions.Within),
                request.Progress,
                request.Cancellation);
            AddTimes(report.With(("size", size)), request, sojourns, SurgeOptions.Within);
        }
        else if (times.Length == 0)
        {
            throw new InvalidInputException("Give --size X for a job's sojourn time, or --at T for the queue at those times.");
        }

        if (times.Length > 0)
        {
            SimulationOptions options = Options(request, DefaultReplications);
            AddLengths(report, request, times, model.SimulateQueueLength(times, options, request.Progress, request.Cancellation));
        }
    }

    private static void Poisson(Request request, Report report)
    {
        JobSizes sizes = request.ReadSizes(report);
        double capacity = request.ReadCapacity();
        var model = QueueModel.Create(request.ReadDiscipline(), request.ReadArrivalRate(sizes, capacity), sizes, capacity);
        bool overTime = request.Has(QueueCommand.Initial) || request.Has(QueueCommand.MaxAge);
        if (!overTime && request.Has(Busy))
        {
            SimulatedTimes periods =
                model.SimulateBusyPeriod(Options(request, DefaultReplications, At), request.Progress, request.Cancellation);
            report.Add("finite_probability", periods.FiniteProbability());
            AddTimes(report, request, periods, At);
        }
        else if (!overTime && (request.Has(ModelOptions.Size) || request.Has(Found)))
        {
            OneJob(request, report, model);
        }
        else if (overTime || (request.Has(At) && (model.Load >= 1 || request.Has(QueueCommand.Count))))
        {
            double[] times = request.Has(At)
                ? request.List(At)
                : throw new InvalidInputException("Give --at T, the times at which to count the jobs.");
            AddLengths(report, request, times, model.SimulateQueueLength(
                times,
                request.Integer(QueueCommand.Initial) ?? 0,
                QueueCommand.ReadMaxAge(request),
                Options(request, DefaultReplications),
                request.Progress,
                request.Cancellation));
        }
        else
        {
            SimulatedSteadyState state = model.Simulate(Options(request, DefaultJobs, At), request.Progress, request.Cancellation);
            AddTimes(report, request, state.Sojourn, At);
            AddLength(report, request, state.Queue);
        }
    }

    private static void OneJob(Request request, Report report, QueueModel model)
    {
        (double? size, int? found) = (request.Positive(ModelOptions.Size), request.Integer(Found));
        if (request.Has(JobOptions.Slowdown))
        {
            // With the job's own service time as the unit of time, its sojourn time is its slowdown.
            model = QueueModel.Create(model.Discipline, model.ArrivalRate * size!.Value / model.Capacity, model.Sizes, size.Value);
        }

        SimulationOptions options = Options(request, found is null ? DefaultJobs : DefaultReplications, At);
        SimulatedTimes times = (model, found) switch
        {
            (_, null) => model.SimulateSojourn(size!.Value, options, request.Progress, request.Cancellation),
            (ProcessorSharing queue, { } others) =>
                queue.SimulateSojournFinding(others, size, options, request.Progress, request.Cancellation),
            _ => throw new InvalidInputException("--found needs --discipline ps. Leave one of them out."),
        };
        report = size is null ? report : report.With(("size", size.Value));
        AddTimes(found is null ? report : report.With(("found", found.Value)), request, times, At);
    }

    private static void Replay(Request request, Report report)
    {
        JobTrace trace = request.ReadTrace(Trace, report);
        CoarseClock? clock = CoarseClock.Of(trace.Arrivals.Span);
        if (request.Has(Spread))
        {
            trace = clock is null ? trace : trace with { Arrivals = clock.Spread(trace.Arrivals.Span, request.Long(Seed) ?? 1) };
            report.Note(clock is null
                ? "--spread has no effect: no two jobs of the trace share a time, or all do, so it shows no tick."
                : $"The arrivals are spread at random over ticks of {NumberText.Show(clock.Tick)} s, "
                    + $"so another --seed gives other numbers. {StampsEnd}");
        }

        double capacity = request.OneOf(ModelOptions.Capacity, ModelOptions.Load) == ModelOptions.Load
            ? TraceReplay.CapacityFor(request.Positive(ModelOptions.Load)!.Value, trace.Arrivals.Span, trace.Sizes.Span)
            : request.ReadCapacity();
        var replay = new TraceReplay(
            request.ReadDiscipline(), trace.Arrivals.Span, trace.Sizes.Span, capacity, request.Progress, request.Cancellation);
        AddRows(report, request, At, replay.Moment, replay.Variance(), replay.Quantile, replay.Tail);
        report.Add("queue_mean", replay.QueueMean());
        if (double.IsFinite(replay.Load))
        {
            report.Note(FormattableString.Invariant(
                $"The trace has {trace.Sizes.Length} jobs and a load of {replay.Load:G4} at a capacity of {capacity:G6}."));
            report.Note("A replay's errors are round-off alone: they do not say how another trace would differ.");
        }

        // Ties matter where they are common, and a tick is not short beside a job's mean service time.
        if (!request.Has(Spread) && clock is { TiedShare: >= 0.01 } && clock.Tick > 0.05 * replay.Load / replay.ArrivalRate)
        {
            report.Warn(
                $"The trace's clock ticks every {NumberText.Show(clock.Tick)} s, and {NumberText.Show(100 * clock.TiedShare, 3)}% of the "
                + "jobs have the time of the one before. They are replayed as arriving at once, which can make them far too slow. "
                + $"Give --spread to spread them over the tick. {StampsEnd}");
        }

        try
        {
            report.Add("poisson_mean", replay.PoissonMean(request.Cancellation));
        }
        catch (NotComputableException refusal)
        {
            report.Note("There is no poisson_mean. " + refusal.Message);
        }
    }

    /// <summary>The run's options. Every option that shapes the rows is read here, so that a bad one is refused before the run.</summary>
    private static SimulationOptions Options(Request request, long defaultJobs, Flag? tailTimes = null)
    {
        if (tailTimes is not null)
        {
            _ = (request.ReadQuantiles(), HighestOrder(request));
        }

        return new SimulationOptions
        {
            Jobs = request.Long(Jobs, least: 1) ?? defaultJobs,
            Seed = request.Long(Seed) ?? 1,
            Threads = request.Integer(Threads, least: 1),
            TailTimes = tailTimes is null ? [] : request.List(tailTimes),
        };
    }

    private static int HighestOrder(Request request) => request.Integer(DistributionOptions.Moments, least: 1, most: 40) ?? 0;

    private static void AddTimes(Report report, Request request, SimulatedTimes times, Flag tailTimes)
    {
        AddRows(report, request, tailTimes, times.Moment, times.Variance(), times.Quantile, times.Tail);
        foreach (string warning in times.Warnings)
        {
            report.Warn(warning);
        }
    }

    private static void AddRows(
        Report report, Request request, Flag tailTimes, Func<int, Estimate> moment, Estimate variance, Func<double, Estimate> quantile,
        Func<double, Estimate> tail)
    {
        report.Add("mean", moment(1));
        report.Add("variance", variance);
        for (int order = 1; order <= HighestOrder(request); order++)
        {
            report.Add("moment", moment(order), ("order", order));
        }

        foreach (double level in (tailTimes == At ? request : request.With(At.Name, request.Text(tailTimes))).ReadQuantiles())
        {
            Estimate found = quantile(level);
            report.Add("quantile", found with { MissesTolerance = false }, ("p", level));
            if (found.MissesTolerance)
            {
                report.Warn("The run saw too few long times to bound its highest quantiles. Raise --jobs.");
            }
        }

        foreach (double time in request.List(tailTimes))
        {
            report.Add("tail", tail(time), ("t", time));
        }
    }

    private static void AddLengths(Report report, Request request, double[] times, IReadOnlyList<SimulatedQueueLength> lengths)
    {
        for (int i = 0; i < times.Length; i++)
        {
            AddLength(report.With(("t", times[i])), request, lengths[i]);
        }
    }

    private static void AddLength(Report report, Request request, SimulatedQueueLength length)
    {
        report.Add("queue_mean", length.Mean());
        report.Add("queue_variance", length.Variance());
        foreach (int count in request.Integers(QueueCommand.Count))
        {
            report.Add("probability", length.Probability(count), ("count", count));
        }
    }
}
