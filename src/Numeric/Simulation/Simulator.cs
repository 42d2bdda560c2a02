namespace PsSymbolic.Numeric;

/// <summary>
/// Exact event simulation of every discipline. It shares no formula with the analysis, and so can check it. Memory does not grow with
/// the length of a run, and one seed gives one result whatever the number of threads. Each call reports its progress from 0 to 1.
/// </summary>
public static partial class Simulator
{
    private const int FewestProbes = 16;

    /// <summary>Simulates the steady state, over whole busy periods so that no warm-up is needed.</summary>
    /// <exception cref="NotComputableException">The load is 1 or more.</exception>
    /// <exception cref="LimitExceededException">The load is so near 1 that a busy period would hold over 1e9 jobs.</exception>
    public static SimulatedSteadyState Simulate(
        this QueueModel queue, SimulationOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        queue.RequireSteadyState();
        options ??= new SimulationOptions();
        SimulationLimits.CheckStationary(queue.Load, options);
        var batches = Batches.Run(options, batch =>
        {
            (TimeTally sojourns, LengthTally lengths) = (options.NewTally(), new LengthTally());
            long periods = queue.Policy.NewRuns().Stationary(Arrivals(queue, batch), batch.Quota, sojourns, lengths);
            return (Sojourns: sojourns, Lengths: lengths, Periods: periods);
        }, progress, cancellation);
        long periods = batches.Sum(batch => batch.Periods);
        bool Diverges(int order) => IsInfinite(queue, queue.Policy.SizeOrder(order, givenSize: false));
        bool LengthDiverges(int order) => !queue.Policy.Preempts && Diverges(order);
        TimeTally[] tallies = [.. batches.Select(batch => batch.Sojourns)];
        return new SimulatedSteadyState(
            new SimulatedTimes(tallies, periods, Diverges, Warnings(queue, tallies, periods, queue.Policy.SizeOrder(1, givenSize: false))),
            new SimulatedQueueLength([.. batches.Select(batch => batch.Lengths)], periods, LengthDiverges(1), LengthDiverges(2)));
    }

    /// <summary>
    /// Simulates the stationary sojourn time of a job of one size. The job is tried in copies of a running queue, as often as doubles the
    /// work of the run, so fewer are measured than the run has arrivals.
    /// </summary>
    /// <exception cref="NotComputableException">Such a job has no steady state at this load.</exception>
    /// <exception cref="LimitExceededException">The job would stay for over ten million arrivals, or the load is too near 1.</exception>
    public static SimulatedTimes SimulateSojourn(
        this QueueModel queue, double size, SimulationOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        (Policy policy, double time) = (queue.Policy, queue.ServiceTime(size));
        double load = queue.Load < 1 ? queue.Load : policy.LoadAhead(queue.Exponent, time);
        if (load >= 1)
        {
            queue.RequireSteadyState();
        }

        // A job that never waits for one older than its own size is the same if, in overload, those are dropped at that age.
        double cut = queue.Load < 1 ? double.PositiveInfinity : policy.OrdersByAge ? time : throw new NotComputableException(
            $"In overload the queue under {policy.Name} never empties, so its steady state cannot be simulated. Replay a trace instead.");
        double arrivalsMet = 1 + queue.ArrivalRate * time / (1 - load);
        if (arrivalsMet > 1e7)
        {
            throw new LimitExceededException(
                "A job of this size stays past the limit of 1e7 arrivals for a simulation. Try a smaller size.");
        }

        // Each trial copies the queue, and without preemption waits for all of it.
        double trialCost = Math.Max(arrivalsMet, load / (1 - load) / (policy.Preempts ? 32 : 2));
        options ??= new SimulationOptions();
        SimulationLimits.CheckStationary(load, options);
        var batches = Batches.Run(options, batch =>
        {
            TimeTally sojourns = options.NewTally();
            double chance = Math.Max(1 / trialCost, (double)FewestProbes / batch.Quota);
            ArrivalStream later =
                Arrivals(queue, batch with { Index = batch.Index + Batches.Count }, cut, () => 0, FewestProbes * trialCost);
            long periods = queue.Policy.NewRuns().Probed(Arrivals(queue, batch, cut), later, batch.Quota, time, chance, sojourns);
            return (Sojourns: sojourns, Periods: periods);
        }, progress, cancellation);
        TimeTally[] tallies = [.. batches.Select(batch => batch.Sojourns)];
        long periods = batches.Sum(batch => batch.Periods);
        return new SimulatedTimes(
            tallies,
            periods,
            order => IsInfinite(queue, policy.SizeOrder(order, givenSize: true)),
            Warnings(queue, tallies, periods, policy.SizeOrder(1, givenSize: true)));
    }

    /// <summary>
    /// Simulates, at any load, the sojourn time of a job that finds <paramref name="found"/> others, whose remaining sizes follow the
    /// equilibrium law. Without a <paramref name="size"/> the job is a random one.
    /// </summary>
    public static SimulatedTimes SimulateSojournFinding(
        this ProcessorSharing queue, int found, double? size = null, SimulationOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        QueueLengths.RequireInitial(found);
        double? time = size is null ? null : queue.ServiceTime(size.Value);
        if (size is null && queue.Load > 1 && double.IsInfinity(queue.Sizes.Greatest))
        {
            throw new NotComputableException("In overload a job's stay grows exponentially with its size, so give the size to simulate.");
        }

        options ??= new SimulationOptions();
        options.Validate();
        double longest = time ?? queue.ServiceTimes.Quantile(queue.Load > 1 ? 1 - 1.0 / options.Jobs : 0.5);
        SimulationLimits.CheckStay(queue, found, longest, options);
        EquilibriumSampler? equilibrium = found > 0 ? new EquilibriumSampler(queue.ServiceTimes) : null;
        TimeTally[] tallies = Batches.Run(options, batch =>
        {
            (TimeTally sojourns, Runs runs, double[] others) = (options.NewTally(), queue.Policy.NewRuns(), new double[found]);
            ArrivalStream arrivals = Arrivals(queue, batch, double.PositiveInfinity, () => sojourns.Count);
            while (sojourns.Count < batch.Quota)
            {
                for (int i = 0; i < found; i++)
                {
                    others[i] = equilibrium!.Quantile(arrivals.Random.NextUniform());
                }

                batch.Cancellation.ThrowIfCancellationRequested();
                sojourns.Add(runs.Among(others, time ?? arrivals.Next().Size, arrivals));
            }

            return sojourns;
        }, progress, cancellation);

        // At load 1 a stay grows as the square of the size.
        bool Diverges(int order) => size is null && IsInfinite(queue, queue.Load < 1 ? order : 2 * order);
        return new SimulatedTimes(tallies, options.Jobs, Diverges, Warnings(queue, tallies, options.Jobs, size is null ? 1 : 0));
    }

    /// <summary>
    /// Simulates busy periods. In overload one counts as endless once so much work waits that it would end with a chance below 1e-11.
    /// </summary>
    /// <exception cref="NotComputableException">The load is exactly 1, where the work of a run has an infinite mean.</exception>
    public static SimulatedTimes SimulateBusyPeriod(
        this QueueModel queue, SimulationOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        double barrier = queue.Load < 1 ? double.PositiveInfinity : NoReturn(queue);
        options ??= new SimulationOptions();
        SimulationLimits.CheckBusyPeriods(queue, barrier, options);
        TimeTally[] tallies = Batches.Run(options, batch =>
        {
            TimeTally periods = options.NewTally();
            ArrivalStream arrivals = Arrivals(queue, batch, double.PositiveInfinity, () => periods.Count);
            while (periods.Count < batch.Quota)
            {
                double length = 0, clock = 0;
                do
                {
                    (double gap, double size) = arrivals.Next();
                    length = length + size - clock > barrier ? double.PositiveInfinity : length + size;
                    clock += gap;
                }
                while (clock < length && double.IsFinite(length));
                periods.Add(length);
            }

            return periods;
        }, progress, cancellation);
        return new SimulatedTimes(
            tallies,
            options.Jobs,
            order => IsInfinite(queue, order),
            queue.Load < 1 ? Warnings(queue, tallies, options.Jobs, 1) : [],
            mayBeEndless: queue.Load > 1);
    }

    /// <summary>
    /// Simulates the number of jobs at each of the <paramref name="times"/>, at any load, from <paramref name="initial"/> jobs that have
    /// had no service. Under FB, only those served at most <paramref name="maxAge"/>, in size units, are counted.
    /// </summary>
    /// <exception cref="LimitExceededException">
    /// The replications together have over 1e12 arrivals, the queue grows past 4 million jobs, or there are over 10,000 times.
    /// </exception>
    public static IReadOnlyList<SimulatedQueueLength> SimulateQueueLength(
        this QueueModel queue, IEnumerable<double> times, int initial = 0, double maxAge = double.PositiveInfinity,
        SimulationOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double age = QueueLengths.ServiceAge(queue, maxAge);
        QueueLengths.RequireInitial(initial);
        options ??= new SimulationOptions();
        return AtTimes(times, options, last => initial + queue.ArrivalRate * last, (batch, ascending, lengths) =>
        {
            long done = 0;
            (Runs runs, ArrivalStream arrivals) =
                (queue.Policy.NewRuns(), Arrivals(queue, batch, double.PositiveInfinity, () => done, SimulationLimits.MostArrivals));
            for (; done < batch.Quota; done++)
            {
                runs.Path(arrivals, initial, ascending, age, lengths);
            }
        }, progress, cancellation);
    }

    /// <summary>
    /// Simulates the number of jobs left at each of the <paramref name="times"/>. Under FB, only those served at most
    /// <paramref name="maxAge"/>, in size units, are counted.
    /// </summary>
    /// <exception cref="LimitExceededException">The replications together have over 1e12 jobs, or there are over 10,000 times.</exception>
    public static IReadOnlyList<SimulatedQueueLength> SimulateQueueLength(
        this Backlog queue, IEnumerable<double> times, double maxAge = double.PositiveInfinity, SimulationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(queue);
        return queue.Model.SimulateQueueLength(times, queue.Initial, maxAge, options, progress, cancellation);
    }

    private static SimulatedQueueLength[] AtTimes(
        IEnumerable<double> times, SimulationOptions options, Func<double, double> arrivalsBy,
        Action<BatchContext, double[], LengthTally[]> replicate, IProgress<double>? progress, CancellationToken cancellation)
    {
        double[] asked = [.. times.Select(time => Require.NotNegative(time, "time"))], ascending = [.. asked.Distinct().Order()];
        if (ascending.Length > 10_000)
        {
            throw new LimitExceededException("The run is past the limit of 10,000 times. Ask for fewer.");
        }

        SimulationLimits.CheckTotal(arrivalsBy(ascending.LastOrDefault()), options);
        LengthTally[][] batches = Batches.Run(options, batch =>
        {
            LengthTally[] lengths = Array.ConvertAll(ascending, _ => new LengthTally());
            replicate(batch, ascending, lengths);
            return lengths;
        }, progress, cancellation);
        return [.. asked.Select(time => Array.BinarySearch(ascending, time))
            .Select(index => new SimulatedQueueLength(Array.ConvertAll(batches, batch => batch[index]), options.Jobs))];
    }

    /// <summary>A batch's arrivals. Its progress is <paramref name="done"/>, or else the arrivals drawn.</summary>
    private static ArrivalStream Arrivals(
        QueueModel queue, BatchContext batch, double cut = double.PositiveInfinity, Func<long>? done = null, double expected = 0)
    {
        (long lastDone, long drawnThen) = (0, 0);
        return new ArrivalStream(queue.ArrivalRate, queue.ServiceTimes, batch.NewRandom(), cut, drawn =>
        {
            long now = Math.Min(done?.Invoke() ?? drawn, batch.Quota);
            (lastDone, drawnThen) = now > lastDone ? (now, drawn) : (lastDone, drawnThen);
            if (drawn - drawnThen > SimulationLimits.MostOverrun + 4 * (expected + batch.Quota))
            {
                throw SimulationLimits.Overrun();
            }

            batch.Check(now);
        });
    }

    private static bool IsInfinite(QueueModel queue, int order) => order > 0 && !queue.Sizes.HasMoment(order);

    /// <summary>
    /// Work x is ever cleared with a chance below exp(−θx) if λE(1 − exp(−θS)) ≥ θ. Cutting sizes at any y only raises the chance, and
    /// then θ = 2(λE S − 1)/(λE S²) will do.
    /// </summary>
    private static double NoReturn(QueueModel queue)
    {
        double rate = queue.ArrivalRate, best = 0;
        for (double cut = 1 / rate; cut < 1e30 / rate; cut *= 2)
        {
            best = Math.Max(
                best, 2 * (rate * queue.ServiceTimes.LimitedMoment(1, cut) - 1) / (rate * queue.ServiceTimes.LimitedMoment(2, cut)));
        }

        return queue.Load > 1 && best > 0
            ? 26 / best
            : throw new NotComputableException("At a load of exactly 1 the mean busy period is infinite, and a simulation would not end.");
    }

    /// <summary>
    /// Why the intervals may cover too seldom. The mean's needs twice the <paramref name="sizeOrder"/> that the mean does, and batches
    /// that are each long enough to be nearly normal.
    /// </summary>
    private static IEnumerable<string> Warnings(QueueModel queue, TimeTally[] batches, long independent, int sizeOrder)
    {
        if (IsInfinite(queue, 2 * sizeOrder))
        {
            yield return "The job sizes have so heavy a tail that simulated means and variances converge slowly, and their intervals are " +
                "too narrow. Quantiles and tails are safer.";
        }
        else if (independent < 1000 ||
            Batches.Ratio(batches, batch => batch.Sum, batch => batch.Count) is var mean && mean.Error > 0.1 * mean.Value)
        {
            yield return "The run is short for this load and these sizes, so its intervals may be too narrow. Simulate more jobs.";
        }
        else if (sizeOrder > 0 && IsInfinite(queue, 2 * sizeOrder + 2))
        {
            yield return "The job sizes have so heavy a tail that the intervals of the variance and of higher moments are too narrow.";
        }
    }
}
