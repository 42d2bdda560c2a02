using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>
/// Inverts the transform of a job that finds no given number of others, as its series in the delay exp(−su). Term k starts at (k + 1)u
/// and has no other jump of the job's making, so inverted from there it is right on the jumps too. Safe across threads.
/// </summary>
internal sealed class DelayTerms(SharingModel model, ExpanderChoice sources, double service)
{
    /// <summary>Later than so many service times, the jumps have faded or are close enough to fold.</summary>
    public const int Most = 12;

    private ConcurrentDictionary<(long, long, TailLine), (GivenSizeTransform, KeptTransform)> Kept => field ??= new(1, 8);

    /// <summary>Terms whose jumps lie within a factor of 2 of one distance from the time share a series.</summary>
    public Estimate At(Curve curve, double time, Goal goal)
    {
        long count = (long)AtomTrain.CountBy(time, service);
        double last = TimeDistribution.Coincide(count * service, time) ? 0 : Math.FusedMultiplyAdd(-count, service, time);
        goal = goal.Share(0.125 / (1 + Math.Log2(count)));
        Estimate sum = Estimate.Exact(curve == Curve.Tail ? 1 : 0);
        for (long end = count, first; end > 0; end = first)
        {
            double nearest = last + (count - end) * service;
            first = nearest < 2 * service ? end - 1 : Math.Max(0, end - 1 - (long)(nearest / service));
            double since = nearest + (end - 1 - first) * service;
            sum += since > 0 ? Group(curve, first, end, since, nearest, goal) : OnJump(curve, first, goal);
        }

        return sum with { Method = "term-wise Fourier series" };
    }

    private Estimate OnJump(Curve curve, long term, Goal goal)
    {
        double atom = model.PrincipalAtoms(service).MassOf(term + 1), arrivals = model.ArrivalRate * service * (term + 1);
        if (curve == Curve.Tail)
        {
            return Estimate.Rounded(-atom, (9 + term) * model.Law.Precision);
        }

        // The samples stay where the size law's own density is smooth, or allow for how far it moves.
        double smooth = 0.01 * Math.Min(service, Math.Min(model.Exponent.Oscillations.Detail, 1 / model.ArrivalRate)) / (2 + term);
        double step = Math.Max(smooth, 1e-6 * service), moved = step > smooth ? model.Law.Density(step) - model.Law.Density(0) : 0;
        return Extrapolation.To(0, since => Group(curve, term, term + 1, since, since, goal.Share(0.01)), step, step, 6)
            .Widened(atom * arrivals * Math.Abs(moved));
    }

    private Estimate Group(Curve curve, long first, long end, double since, double nearest, Goal goal)
    {
        // A closed form is too quick to be worth keeping.
        double precision = goal.Absolute * (curve == Curve.Tail ? 1 : since / 4);
        GivenSizeTransform Terms() => new(sources, sources.Preferred, new GivenSizeFormula(service, 0).Terms(first, end), 0);
        if (sources.Preferred == ExpanderKind.Exponential)
        {
            GivenSizeTransform terms = Terms();
            return Invert(terms, terms, BromwichLine.For(since, precision, 3), nearest);
        }

        TailLine rung = TailLine.For(since, 3 * precision, 2, Saddle.None);
        if (Kept.Count > 100)
        {
            Kept.Clear();
        }

        (GivenSizeTransform own, KeptTransform kept) =
            Kept.GetOrAdd((first, end, rung), _ => Terms() is var made ? (made, new(made)) : default);
        lock (kept)
        {
            return Invert(own, kept, rung.Line, first == end - 1 ? rung.Earliest : TailLine.RoundUp(nearest, 1) / 2);
        }

        // The terms are a signed measure, whose size their transform shows. Its density is some four times that over the time.
        Estimate Invert(GivenSizeTransform terms, ITransform transform, BromwichLine line, double distance) => Inverter
            .At(new CurveTransform(transform, curve), line, since, new Features { Distance = distance }, goal)
            .Widened(line.Aliasing * 2 * terms.Largest * (curve == Curve.Tail ? 1 : 4 / since));
    }
}
