namespace PsSymbolic.Numeric;

/// <summary>Evaluates a discipline's double transform and, unless the time is infinite, takes it back to time.</summary>
internal sealed class QueueLengthSolver
{
    /// <summary>The period of a first series over the time. A longer one takes more terms, but magnifies their errors less.</summary>
    private const double RoughStretch = 4, IntegratedStretch = 5, ClosedStretch = 10;

    /// <summary>How many panels' errors may add up in a steady state, and about how many terms' in a series.</summary>
    private const double PanelsThatAdd = 100, TermsThatAdd = 6;

    private readonly double _unsettled;
    private readonly bool _isOnLattice;

    public QueueLengthSolver(QueueModel queue, double time, int initial, double maxAge)
    {
        _unsettled = time > 0 && double.IsFinite(time) ? Relaxation.Unsettled(queue.Exponent, initial, time) : 1;
        (time, initial) = _unsettled < 1e-60 ? (double.PositiveInfinity, 0) : (time, initial);
        double jobs = time / queue.ServiceTimes.Mean * Math.Max(1, queue.Load);
        if (double.IsFinite(time) && (jobs > 1e15 || jobs is > 0 and < 1e-30))
        {
            throw new LimitExceededException(
                "The time is past the limits of 1e-30 and 1e15 times the mean service time or time between arrivals.");
        }

        // With exponential sizes every blind discipline has the same birth and death chain, and LCFS has the cheapest transform.
        bool memoryless = queue.Policy.IsBlind && queue.ServiceTimes.Phases == 1 && double.IsInfinity(maxAge);
        Policy = memoryless ? new LastComePolicy() : queue.Policy;
        Route = QueueLengths.RequireRoute(Policy, initial);
        maxAge = maxAge > time && !TimeDistribution.Coincide(maxAge, time) ? double.PositiveInfinity : maxAge;

        // In units of the lattice's spacing, kinks fall on the ends of halved panels.
        Initial = initial;
        int mostSteps = Route.IsClosedForm && queue.ServiceTimes.HasAtoms ? Kinks.FinestSteps : 200;
        double? spacing = time > 0 && double.IsFinite(time) ? Kinks.SpacingOf(queue.ServiceTimes, maxAge, time, mostSteps) : null;
        (Unit, _isOnLattice) = (spacing ?? queue.ServiceTimes.Mean, spacing is not null);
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

    /// <summary>The functionals, or null if their first series would take more than <paramref name="mostWork"/>.</summary>
    public Estimate[]? TrySolve(QueueQuestion question, WorkMeter meter, double mostWork)
    {
        // A weight by age tells the disciplines apart even for exponential sizes.
        Policy policy = question.Weight is null ? Policy : Queue.Policy;
        LengthRoute route = QueueLengths.RequireRoute(policy, Initial);
        double stretch = question.Aliasing > 1e-9 ? RoughStretch : route.IsClosedForm ? ClosedStretch : IntegratedStretch;
        BromwichLine line = BromwichLine.For(Time, 5 * question.Aliasing, stretch);
        double magnified = IsStationary ? PanelsThatAdd : TermsThatAdd * Math.Exp(line.Damping / stretch);

        // A round horizon lets panels of equal widths share their matrices, and on a lattice adds no new kink.
        double grain = Math.Max(Math.ScaleB(0.25, Math.ILogB(2 * Time)), _isOnLattice ? 1 : 0);
        double horizon = IsStationary ? Time : grain * Math.Ceiling(2 * Time / grain);
        QueueTransform transform = route.Transform(new(Exponent, Initial, horizon, _isOnLattice, question.Tolerance / magnified, meter)
        {
            HighestCount = question.HighestCount,
            IsCentred = question.IsCentred,
            MaxAge = MaxAge,
            Weight = question.Weight,
            Frequency = IsStationary ? 0 : 0.51 * line.Spacing * line.FilterFor(Time, Time).Count,
        });
        if (IsStationary)
        {
            string method = route.IsClosedForm ? "generating function" : "generating function by quadrature";
            TransformTerm[] stationary = question.Read(transform, 0, 0);
            WorkLog.Add(method, meter.Spent, "steps");
            return Array.ConvertAll(stationary, term => new Estimate(term.Value.Real, term.RoundOff + term.Change.Magnitude, method)
            {
                Basis = route.IsClosedForm && term.Change == 0 ? Basis.Proved : Basis.Estimated,
            });
        }

        // An oscillation is a share of one job, or of the spread of many.
        var terms = new QueueTerms(transform, question.Read, meter, mostWork);
        var features = new Features
        {
            Lattice = _isOnLattice ? new TimeLattice(1) : null,
            Oscillations = Oscillations(policy, question.Tolerance),
            AmplitudeScale = value => Math.Max(1, Math.Sqrt(Math.Abs(value))),
        };
        var goal = new Goal(0, 0, meter.Cancellation);
        Estimate[]? Invert(double slack, double work) =>
            Inverter.At(terms, line, Time, features, goal with { Work = work }, (values, i) => slack * question.Allowed(values, i));
        Estimate[]? found = Invert(question.Slack, WorkMeter.Budget);

        // At kinks on no lattice the error falls only as a power of the work, so less is spent on the last digits.
        double spare = _isOnLattice || (!Law.HasAtoms && Law.Knots.IsEmpty) ? WorkMeter.Spare : WorkMeter.Spare / 6;
        found = question.Slack > 1 ? found?.Zip(Invert(1, spare) ?? found, Estimate.Better).ToArray() : found;
        return found?.Select((estimate, i) => estimate.Widened(Math.Exp(-line.Damping) * question.Aliased(estimate.Value, i))).ToArray();
    }

    /// <exception cref="LimitExceededException">The first series would take too long.</exception>
    public Estimate[] Solve(QueueQuestion question, WorkMeter meter) =>
        TrySolve(question, meter, WorkMeter.Limit) ?? throw WorkMeter.Refusal();

    private Oscillation[] Oscillations(Policy policy, double tolerance)
    {
        // Sizes past the greatest age leave no oscillation, and a queue that has met a stationary one has none.
        IEnumerable<Oscillation> ofSizes = MaxAge < Law.Least ? [] : Exponent.Oscillations.Sums(Time, Time, tolerance).Concat(
            SizeOscillations.Combs(Law, Time)
                .Select(comb => comb with { Amplitude = comb.Amplitude * CombShare(policy, 2 * Math.PI / comb.Frequency) })
                .Where(comb => comb.Amplitude > tolerance / 10));
        IEnumerable<Oscillation> ofAges = policy.OrdersByAge ? SizeOscillations.Ages(Exponent, Initial, MaxAge, Time, tolerance) : [];
        double most = _unsettled * (10 + Initial + Exponent.ArrivalRate * Time);
        return most < tolerance / 30
            ? []
            : [.. ofSizes.Concat(ofAges).Select(one => one with { Amplitude = Math.Min(one.Amplitude, most) })];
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
