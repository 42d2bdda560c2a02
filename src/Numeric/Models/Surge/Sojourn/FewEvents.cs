namespace PsSymbolic.Numeric;

/// <summary>
/// The sojourn time up to a time before which the job meets few events and the rates are each one polynomial, where a
/// <see cref="ConeSeries"/> is affordable. It is exact next to the atoms, where a Fourier series is slow. Safe across threads.
/// </summary>
internal sealed class FewEvents
{
    /// <summary>The chance of the paths that each cut leaves out: for a tail, and for a far one.</summary>
    public const double Rare = 1e-14, FarNegligible = 1e-28;

    private const string Method = "uniformization";
    private const double MostEvents = 70, MostGrowth = 14, MostMemory = 1.2e7;

    /// <summary>How many negligible chances are left out: four cuts of the states, and the rest for the series' falling terms.</summary>
    private const int Cuts = 16;

    private const int MostPieces = 200, Nodes = 25;

    private readonly Lock _gate = new();
    private readonly FollowedJob _job;
    private readonly StepPlan _plan;
    private readonly PathError _rateError;
    private readonly int _orders;
    private readonly (int First, int Last) _cones;
    private readonly double _negligible;
    private ConeSeries? _series;

    private FewEvents(FollowedJob job, StepPlan plan, int orders, (int, int) cones, PathError rateError, double negligible) =>
        (_job, _plan, _orders, _cones, _rateError, _negligible) = (job, plan, orders, cones, rateError, negligible);

    /// <summary>The work of the first answer, as <see cref="ForwardEquations.Work"/> counts it.</summary>
    public double Work => ConeSeries.Memory(_plan, _orders) * _orders / 4;

    private double Lost => Cuts * _negligible;

    /// <summary>For the times from first + 1 to last + 2 times the size; null if that is out of reach.</summary>
    public static FewEvents? Between(FollowedJob job, int first, int last, double negligible)
    {
        double length = (last + 2.0) * job.Size;
        if (Polynomial(job.Model.ArrivalRate, job.Start, length) is not var (arrival, arrivalError)
            || Polynomial(job.Model.ServiceRate, job.Start, length) is not var (service, serviceError)
            || !((arrival.Bound + service.Bound) * length <= MostEvents))
        {
            return null;
        }

        // A path that strays further from these cones than it can come back has ended by then, or surely has not.
        var traffic = new Traffic(arrival.Mean * length, service.Mean * length, arrivalError, serviceError);
        int up = Jumps(traffic.Arrivals, negligible), down = Jumps(traffic.Services, negligible), either = Math.Max(up, down);
        int lowest = Math.Max(0, Math.Max(job.Found.Lowest - down, first - either));
        int highest = Math.Max(lowest, Math.Min(job.MostFound + up, last + 1 + either));
        var plan = new StepPlan(length, job.Start + length, lowest, highest, arrival.Monomials(), service.Monomials(), 0, 0);
        return plan.Growth <= MostGrowth && ConeSeries.Orders(plan, negligible) is var orders
            && ConeSeries.Memory(plan, orders) <= MostMemory
            ? new FewEvents(job, plan, orders, (first, last), default(PathError).Plus(traffic), negligible)
            : null;
    }

    public Estimate Tail(double time, CancellationToken cancellation)
    {
        double crowd = AtomTrain.CountBy(time, _job.Size);
        double past = Math.Max(0, Math.FusedMultiplyAdd(-crowd, _job.Size, time) / _job.Size);
        (double value, double error) = Series(cancellation).Tail((int)crowd - 1, past);

        // The time is known only to its rounding, and the density is at most about the events for each multiple of the size.
        double moved = Estimate.Epsilon * crowd * (1 + _rateError.Traffic.Events) * Math.Abs(value);
        return new Estimate(value, error + moved + Lost + _job.ErrorIn(_rateError, value), Method);
    }

    private static int Jumps(double mean, double negligible) => StepPlan.MostJumps(Math.Max(0, mean), negligible);

    /// <summary>A rate as one polynomial, with a bound on the events that this adds or misses; null if it is none.</summary>
    private static (Chebyshev Curve, double Error)? Polynomial(RateFunction rate, double start, double length)
    {
        double end = start + length, miscount = 0;
        List<RatePiece> pieces = [rate.PieceAt(start)];
        try
        {
            while (pieces[^1].End < end && pieces.Count <= MostPieces)
            {
                pieces.Add(rate.PieceAt(pieces[^1].End));
            }
        }
        catch (PsSymbolicException)
        {
            // The job may well be gone before the rate stops making sense.
            return null;
        }

        if (pieces.Count == 1 || pieces.Count > MostPieces)
        {
            return pieces.Count == 1 ? (pieces[0].Curve.On(start, end), pieces[0].Miscount(start, end)) : null;
        }

        // A sliver may have a large error, which hardly shows in the fit.
        double floor = pieces.Sum(piece => piece.Error * (Math.Min(end, piece.End) - Math.Max(start, piece.Start))) / length;
        Chebyshev curve = Chebyshev.Fit(start, end, Nodes, u => rate.At(start + (u + 1) / 2 * length));
        curve = curve.Chopped(floor + 4 * Estimate.Epsilon * curve.Bound);
        foreach (RatePiece piece in pieces)
        {
            (double from, double to) = (Math.Max(start, piece.Start), Math.Min(end, piece.End));
            miscount += curve.On(from, to).Plus(-1, piece.Curve.On(from, to)).Bound * (to - from) + piece.Miscount(from, to);
        }

        return miscount <= 1e-12 * curve.Bound * length ? (curve, miscount) : null;
    }

    private ConeSeries Series(CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_series is null)
            {
                WorkLog.Add(Method, (long)Work, "steps");
            }

            return _series ??= new ConeSeries(_job, _plan, _orders, _cones, _negligible, cancellation);
        }
    }
}
