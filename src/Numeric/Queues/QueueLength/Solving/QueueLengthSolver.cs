namespace PsSymbolic.Numeric;

/// <summary>Evaluates a discipline's double transform and, unless the time is infinite, takes it back to time.</summary>
internal sealed class QueueLengthSolver
{
    /// <summary>The longest period of a series, over the time, unless a question lengthens it.</summary>
    public const double LongestStretch = 8;

    private readonly double unsettled;
    private readonly bool isOnLattice;

    public QueueLengthSolver(QueueModel queue, double time, int initial, double maxAge)
    {
        unsettled = time > 0 && double.IsFinite(time) ? Relaxation.Unsettled(queue.Exponent, initial, time) : 1;
        (time, initial) = unsettled < 1e-60 ? (double.PositiveInfinity, 0) : (time, initial);
        double jobs = time / queue.ServiceTimes.Mean * Math.Max(1, queue.Load);
        if (double.IsFinite(time) && (jobs > 1e15 || jobs is > 0 and < 1e-30))
        {
            throw new LimitExceededException(
                "The time is past the limits of 1e-30 and 1e15 times the mean service time or time between arrivals.");
        }

        // With exponential sizes every blind discipline has the same birth and death chain, and LCFS has the cheapest transform.
        bool memoryless = queue.Policy.IsBlind && queue.ServiceTimes.Rational is { Denominator.Length: 2 } && double.IsInfinity(maxAge);
        Policy = memoryless ? new LastComePolicy() : queue.Policy;
        Route = QueueLengths.RequireRoute(Policy, initial);
        maxAge = maxAge > time && !TimeDistribution.Coincide(maxAge, time) ? double.PositiveInfinity : maxAge;

        // In units of the lattice's spacing, kinks fall on the ends of halved panels.
        Initial = initial;
        int mostSteps = IsClosedForm && queue.ServiceTimes.HasAtoms ? Kinks.FinestSteps : 200;
        double? spacing = time > 0 && double.IsFinite(time) ? Kinks.SpacingOf(queue.ServiceTimes, maxAge, time, mostSteps) : null;
        (Unit, isOnLattice) = (spacing ?? queue.ServiceTimes.Mean, spacing is not null);
        double? idle = queue.Exponent.IdlePrecision <= Estimate.Epsilon ? queue.Exponent.Idle : null;
        Exponent = new LaplaceExponent(queue.ArrivalRate * Unit, queue.ServiceTimes.Over(Unit), idle);
        (Queue, Time, MaxAge) = (queue, time / Unit, maxAge / Unit);
    }

    public QueueModel Queue { get; }

    /// <summary>The discipline whose transform serves.</summary>
    public Policy Policy { get; }

    public LengthRoute Route { get; }

    /// <summary>The unit of time of all the properties below.</summary>
    public double Unit { get; }

    public LaplaceExponent Exponent { get; }

    public JobSizes Law => Exponent.ServiceTimes;

    public double Time { get; }

    public double MaxAge { get; }

    public int Initial { get; }

    public bool IsStationary => double.IsInfinity(Time);

    /// <summary>Whether the transform needs no integration.</summary>
    public bool IsClosedForm => Route.IsClosedForm;

    /// <summary>The functionals, or null if their first estimates would take the total <paramref name="work"/> past a limit.</summary>
    public Estimate[]? TrySolve(QueueQuestion question, WorkMeter work, double limit = WorkMeter.Limit)
    {
        // A longer period takes more terms, but magnifies their errors less.
        Policy policy = question.Weight is null ? Policy : Queue.Policy;
        double stretch =
            question.Lengthening * (question.Aliasing > 1e-9 ? 4 : IsClosedForm && question.Weight is null ? LongestStretch : 5);
        BromwichLine line = BromwichLine.For(Time, 5 * question.Aliasing, stretch);
        double magnified = IsStationary ? 100 : 6 * Math.Exp(line.Damping / stretch), grain = Math.ScaleB(0.25, Math.ILogB(2 * Time));

        // A round horizon lets panels of equal widths share their matrices, and on a lattice adds no new kink.
        grain = isOnLattice ? Math.Max(grain, 1) : grain;
        double horizon = IsStationary ? Time : grain * Math.Ceiling(2 * Time / grain);

        // Under PS the terms share a mesh, whose errors are those of a nearby function of time and are hardly magnified.
        magnified /= policy is SharingPolicy ? 30 : 1;
        var problem = new QueueProblem(Exponent, Initial, horizon, isOnLattice, question.Tolerance / magnified, work)
        {
            HighestCount = question.HighestCount,
            IsCentred = question.IsCentred,
            MaxAge = MaxAge,
            Weight = question.Weight,
            Frequency = IsStationary ? 0 : 0.51 * line.Spacing * line.FilterFor(Time, Time).Count,
        };
        QueueTransform transform = QueueLengths.RequireRoute(policy, Initial).Transform(problem);
        if (IsStationary)
        {
            string method = policy.OrdersByAge ? "generating function by quadrature" : "generating function";
            return Array.ConvertAll(
                question.Read(transform)(0), term => new Estimate(term.Value.Real, term.Noise + term.Doubt.Magnitude, method));
        }

        var inversion = new KinkedInversion(question.Read(transform), question.Width, question.Shortfall, work)
        {
            Slack = question.Slack,
            MostTerms = 1 << 18,
            HasSmoothDoubts = transform.HasOneMesh,
        };
        return inversion.Invert(line, Time, RoughnessFor(policy, question.Tolerance), limit)
            ?.Select(found => found with { Error = found.Error + Math.Exp(-line.Damping) * question.Aliased(found.Value) }).ToArray();
    }

    /// <exception cref="LimitExceededException">The first estimates would take too long.</exception>
    public Estimate[] Solve(QueueQuestion question, WorkMeter work) => TrySolve(question, work) ?? throw WorkMeter.Refusal();

    private Roughness RoughnessFor(Policy policy, double tolerance)
    {
        // Sizes past the greatest age leave no ripple, and a queue that has met a stationary one has none.
        IEnumerable<TimeRipple> ripples = MaxAge < Law.Least ? [] : Roughness.OfSums(Law, Time, tolerance);
        if (policy.OrdersByAge)
        {
            ripples = ripples.Concat(AgeRipples.Of(Exponent, Initial, MaxAge, Time, tolerance));
        }

        if (MaxAge >= Law.Least)
        {
            ripples = ripples.Concat(Roughness.OfCombs(Law, Time)
                .Select(comb => comb with { Amplitude = comb.Amplitude * CombShare(policy, 2 * Math.PI / comb.Frequency) })
                .Where(comb => comb.Amplitude > tolerance / 10));
        }

        double most = unsettled * (10 + Initial + Exponent.ArrivalRate * Time);
        return new Roughness(
            isOnLattice ? 1 : null,
            most < tolerance / 30 ? [] : [.. ripples.Select(ripple => ripple with { Amplitude = Math.Min(ripple.Amplitude, most) })]);
    }

    /// <summary>
    /// How much of a comb shows in the queue. Only the first busy period starts at a fixed time, and so has jumps: at each departure under
    /// FCFS, and otherwise at those of the initial jobs. Smoothing misses half of each. Later busy periods leave kinks.
    /// </summary>
    private double CombShare(Policy policy, double step)
    {
        double served = Law.LimitedMoment(1, Time) / Time, lasting = Exponent.Load < 1 ? Math.Min(1, Initial * served / Exponent.Idle) : 1;
        double jumps = Initial == 0 ? 0 : lasting * (policy.SharesEqually ? Math.Min(1, Initial * served) : 1);
        return jumps / 2 + Math.Min(1, Exponent.ArrivalRate * step) * served / 8;
    }
}
