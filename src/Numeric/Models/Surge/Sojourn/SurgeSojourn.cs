namespace PsSymbolic.Numeric;

/// <summary>
/// The exact sojourn time under rates that vary: from the Fourier series of the service gained, or by uniformization where the job
/// meets so few events that this has corners.
/// </summary>
internal sealed class SurgeSojourn : TimeDistribution
{
    private const string Method = SeriesWindow.Method;

    /// <summary>Past this many events, the corners at the multiples of the size no longer slow the series.</summary>
    private const double ManyEvents = 32;

    /// <summary>The work of uniformization that hardly shows.</summary>
    private const double QuickWork = 8e7;

    /// <summary>No more work goes to the digits of a tail that is surely under this.</summary>
    private const double LeastTail = 1e-20;

    /// <summary>The relative round-off allowed for a far series, whose weights reach exp(125). Six digits are promised.</summary>
    private const double FarRoundOff = 1e-9;

    /// <summary>The damping over the size for ever smaller tails. Each series magnifies the rare paths more than the last.</summary>
    private static readonly double[] FarDampings = [20, 50, 125];

    private readonly Lock _gate = new();
    private readonly FollowedJob _job;
    private readonly double _size;

    private readonly SeriesWindow _window;
    private readonly Dictionary<(int First, int Last, double Negligible), FewEvents?> _parts = [];
    private readonly SeriesRefiner[] _far;
    private readonly Stragglers _stragglers;

    /// <summary>The sojourn time of a job, whose fluid sojourn time is <paramref name="typical"/>.</summary>
    public SurgeSojourn(FollowedJob job, double typical, CancellationToken cancellation)
        : base(job.Model.Accuracy)
    {
        (_job, _size, Scale) = (job, job.Size, typical);
        _window = SeriesWindow.Of(job, 1e-4 * Accuracy.Probability, cancellation) ?? throw PastLimit(typical);
        _stragglers = new Stragglers(job, Math.Min(typical, Horizon), Horizon, _window.Late, cancellation);
        _far = Array.ConvertAll(FarDampings, damping =>
        {
            double stretch = Math.Max(2, 72 / damping);
            return new SeriesRefiner(job, new(new BromwichLine(stretch * _size, stretch * damping), 0, 1e-32));
        });
    }

    public override bool MayHaveInfiniteMoments => UnboundedLoad.Rises(_job.Model);

    internal override double Least => _size;

    internal override double Scale { get; }

    private double Horizon => _window.To;

    public static LimitExceededException PastLimit(double time) => new(
        $"Following the job for {Require.Show(time)} time units passes the work limit of the exact sojourn time: there are too many " +
        "events, queue lengths or turns of the rates on the way.");

    internal override Estimate ComputeTail(double time, Goal goal)
    {
        CancellationToken cancellation = goal.Cancellation;

        // A rough tail comes as quickly from the series, corners or not.
        FewEvents? few = goal.For(1) < 1e-6 ? Around(time, FewEvents.Rare, cancellation) : null;
        cancellation.ThrowIfCancellationRequested();
        Estimate tail = few?.Tail(time, cancellation) ?? Estimate.Unknown;
        if (!goal.IsMetBy(tail))
        {
            tail = Estimate.Better(tail, _window.Tail(time, goal));
        }

        // A small tail that round-off or the cuts hide gets wider cuts, and then more damping.
        bool IsHidden(Estimate tail) => !goal.IsMetBy(tail) && (tail.Error < 1e-10 || time > Horizon)
            && tail.Value + tail.Error is > LeastTail and < 1e-4 && time < 3 * Horizon - 2 * Scale;
        if (IsHidden(tail) && Around(time, FewEvents.FarNegligible, cancellation) is { } wider)
        {
            tail = Estimate.Better(tail, wider.Tail(time, cancellation));
        }

        for (int rung = 0; rung < _far.Length && IsHidden(tail); rung++)
        {
            double Required(Refined sum) => Math.Max(1e-6 * LeastTail, goal.For(sum.Value));
            if (!_far[rung].PassesTrial(Math.Min(time, Horizon), cancellation)
                || _far[rung].Tail(time, Required, cancellation) is not { } far)
            {
                break;
            }

            double fromRates = _job.ErrorIn(far.RateError, Math.Abs(far.Value) + far.Error) + FarRoundOff * Math.Abs(far.Value);
            tail = Estimate.Better(tail, new Estimate(far.Value, far.Error + fromRates, Method));
            if (far.Truncation > far.Floor)
            {
                break;
            }
        }

        return tail;
    }

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => Moment(order, 0, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation)
    {
        Estimate mean = Moment(1, 0, cancellation), square = Moment(2, mean.Value, cancellation);
        return square with { Value = Math.Max(0, square.Value), Error = Math.Min(1e300, square.Error + mean.Error * mean.Error) };
    }

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        // Differences of the tail, which stop short of the next multiple of the size if it holds an atom.
        double next = (Math.Floor(time / _size * (1 + 16 * Estimate.Epsilon)) + 1) * _size;
        double end = ComputeAtom(next, cancellation).Value > 1e-12 ? next : double.PositiveInfinity;
        double spread = Math.Max(1e-3 * Scale, Math.Sqrt(ComputeVariance(cancellation).Value));
        Estimate? Tail(double at) => at < end ? ComputeTail(at, new(Accuracy.Probability, 0, cancellation)) : null;
        var differences = new Differences(Tail, time, Tail(time)!.Value, Math.Min(spread / 4, 2 * (end - time)))
        {
            Goal = new(100 * Accuracy.Probability / Scale, 0, cancellation),
        };
        return -differences.OneSided(1) with { Method = Method };
    }

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        double crowd = Math.Round(time / _size);
        return crowd <= _job.MostFound + 1 && Coincide(time, crowd * _size)
            ? new QuietPaths(_job, time, mostEvents: 750).Atom((int)crowd - 1)
            : base.ComputeAtom(time, cancellation);
    }

    internal override double? AtomBetween(double from, double to)
    {
        double first = Math.Max(Math.Floor(from / _size), _job.Found.Lowest + 1), last = Math.Ceiling(to / _size);
        (double? place, double heaviest) = (null, 1e-12);
        for (double crowd = first; crowd <= Math.Min(last, _job.MostFound + 1) && last - first < 64; crowd++)
        {
            double time = crowd * _size, atom = time > from && time < to ? ComputeAtom(time, default).Value : 0;
            (place, heaviest) = atom > heaviest ? (time, atom) : (place, heaviest);
        }

        return place;
    }

    private Estimate Moment(int order, double origin, CancellationToken cancellation)
    {
        Estimate moment = _window.Moment(order, origin, Accuracy.Moment, cancellation);
        return moment.Widened(_stragglers.Bound(order, origin));
    }

    /// <summary>Uniformization for a block of multiples of the size that holds a time, if the corners there call for it.</summary>
    private FewEvents? Around(double time, double negligible, CancellationToken cancellation)
    {
        double crowd = AtomTrain.CountBy(time, _size);
        if (time < _window.From || crowd > 1.1e9 || new QuietPaths(_job, time, ManyEvents).Events((int)crowd - 1) >= ManyEvents)
        {
            return null;
        }

        // Blocks are aligned, so that an answer does not depend on what was asked before. A shorter one ends sooner, and is easier.
        int others = (int)crowd - 1;
        for (int width = Math.Clamp(1 << int.Log2(others + 1), 2, 32); width > 0; width /= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            (int First, int Last, double) block = (others / width * width, others / width * width + width - 1, negligible);
            lock (_gate)
            {
                if (!_parts.TryGetValue(block, out FewEvents? part))
                {
                    _parts[block] = part = FewEvents.Between(_job, block.First, block.Last, negligible);
                }

                if (part is not null && (width == 1 || part.Work < QuickWork))
                {
                    return part;
                }
            }
        }

        return null;
    }
}
