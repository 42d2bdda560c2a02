using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// The mean SRPT sojourn time (Schrage and Miller, 1966). A job waits for a busy period of the smaller jobs, which starts with the work
/// ahead of it. Then, while it has x left, each moment of its service starts a busy period of the jobs smaller than x.
/// </summary>
internal sealed class ShortestSojourn(ShortestRemainingTime model, double? service) : TimeDistribution(model.Accuracy)
{
    private readonly JobSizes law = model.ServiceTimes;
    private readonly LaplaceExponent exponent = model.Exponent;
    private readonly double rate = model.ArrivalRate;

    internal override double Scale => service ?? law.Mean;

    // The mean work that an arrival finds, and the mean busy period that some work starts.
    private static Interpreter Work => field ??= WaitingFormula.Compile(1, (series, _, _) => [series.FirstComeMoment(1, _ => 0)]);

    private static Interpreter BusyPeriod => field ??= WaitingFormula.Compile(1, (series, _, work) => [series.BusyMoment(1, _ => work)]);

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation)
    {
        Estimate mean = order > 1 ? throw MeansOnly()
            : law.IsDiscrete ? SumOverAtoms(cancellation)
            : service is { } given ? Given(given, cancellation)
            : Random(cancellation);
        return new(mean.Value, mean.Error + (2 * mean.Value * (law.Precision + (4 * Estimate.Epsilon))), "quadrature over sizes");
    }

    internal override Estimate ComputeVariance(CancellationToken cancellation) => throw MeansOnly();

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation) =>
        throw MeansOnly();

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation) => throw MeansOnly();

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation) => throw MeansOnly();

    private static NotComputableException MeansOnly() =>
        new("Under SRPT only the mean sojourn time is computed. Simulate for the variance, tails and quantiles.");

    private static double Stretched(double work, double idle) => BusyPeriod.At(0, idle, 0, work);

    // 1 − ρ(x), where ρ(x) = λE(S; S ≤ x).
    private double Idle(double size) => rate * law.PartialMoment(1, size) is var load && load > CutLoad.Heavy && model.Load < 1
        ? exponent.Idle + (rate * (law.Excess(size) + (size * law.Tail(size))))
        : 1 - load;

    // A larger job counts as work ahead from when it has no more left than this one. Those of the same size are ahead, but later ones
    // do not overtake.
    private double Wait(double size, double idle, double limitedSquare, double atom) =>
        Stretched(Work.At(rate, idle, limitedSquare, 0), idle + (rate * size * atom));

    private Estimate Given(double size, CancellationToken cancellation)
    {
        double idle = Idle(size), wait = Wait(size, idle, law.LimitedMoment(2, size), law.AtomAt(size));
        Estimate stay = Integrate((_, left) => Stretched(1, left), size, cancellation);

        // The rounding of the size moves ρ(x) by the density there.
        double moved = 2 * Estimate.Epsilon * rate * size * (size * law.Density(size)) / idle;
        return new(stay.Value + wait, stay.Error + (2 * wait * (CutLoad.IdlePrecision(exponent, size, idle) + moved)), "");
    }

    // With L(x) = E min(S, x)², the average over the law is by parts E S + ∫ ρ(x)/(1 − ρ(x)) · L(x)/(2x²) dx.
    private Estimate Random(CancellationToken cancellation)
    {
        // From x on, L/(2x²) integrates to L(x)/(2x) + E max(S − x, 0).
        double Beyond(double x) => (law.LimitedMoment(2, x) / (2 * x)) + law.Excess(x);
        double Odds(double x, double idle) => Stretched(rate * law.PartialMoment(1, x), idle);
        double odds = Stretched(model.Load, exponent.Idle), end = Math.Min(law.Greatest, 4 * law.Mean);
        double Gap(double x) => Stretched(rate * (law.Excess(x) + (x * law.Tail(x))), exponent.Idle) / Idle(x) * Beyond(x);
        while (Gap(end) > Accuracy.Moment / 8 * (law.Mean + (Odds(end, Idle(end)) * Beyond(end))) && end < Math.Min(law.Greatest, 1e140))
        {
            end = Math.Min(law.Greatest, 4 * end);
        }

        Estimate head = Integrate((x, idle) => Odds(x, idle) * (law.LimitedMoment(2, x) / x) / (2 * x), end, cancellation);
        double rest = odds * Beyond(end);
        return new(law.Mean + head.Value + rest, head.Error + Gap(end) + (rest * CutLoad.IdlePrecision(exponent, end, exponent.Idle)), "");
    }

    private Estimate SumOverAtoms(CancellationToken cancellation)
    {
        double total = 0, error = 0, load = 0, square = 0, previous = 0, idle = 1, precision = 0;
        void Add(double part) => (total, error) = (total + part, error + (2 * part * precision));
        foreach ((double size, double weight) in law.EachAtom().TakeWhile(atom => !(atom.Position > service)))
        {
            cancellation.ThrowIfCancellationRequested();
            double tail = law.Tail(size);
            Add(Stretched((size - previous) * (service is null ? tail + weight : 1), idle));
            (load, square, previous) = (load + (rate * size * weight), square + (size * size * weight), size);
            (idle, precision) = 1 - load > CutLoad.SmallIdle
                ? (1 - load, law.Precision * load / (1 - load))
                : (Idle(size), CutLoad.IdlePrecision(exponent, size, Idle(size)));
            Add(service is null ? weight * Wait(size, idle, square + (size * size * tail), weight) : 0);
        }

        if (service is { } own)
        {
            Add(Stretched(own - previous, idle) + Wait(own, idle, law.LimitedMoment(2, own), law.AtomAt(own)));
        }

        return new(total, error, "");
    }

    // Integrates a function of x and 1 − ρ(x). Panels follow the law's own, so that no narrow rise of ρ(x) lies unseen inside one.
    private Estimate Integrate(Func<double, double, double> f, double to, CancellationToken cancellation)
    {
        List<double> breaks = CutLoad.Graded(SizePanels.Breaks(law, 1e-4 * Math.Min(to, law.Mean), to, 4, most: 100_000), Idle);
        for (int i = 1; i < breaks.Count; i++)
        {
            (double low, double high) = (breaks[i - 1], breaks[i]);
            double top = law.Tail(low), middle = law.Tail((low + high) / 2), bottom = law.Tail(Math.BitDecrement(high));
            double larger = Math.Max(top - middle, middle - bottom);
            if (low > 0 && high - low > 1e-7 * high && larger > 1e-13 && Math.Min(top - middle, middle - bottom) < larger / 50)
            {
                breaks.Insert(i--, (low + high) / 2);
            }
        }

        Estimate Sample(double x)
        {
            double idle = Idle(x), value = f(x, idle);
            return new(value, value * CutLoad.IdlePrecision(exponent, x, idle), "");
        }

        return AdaptiveQuadrature.Integrate(Sample, [.. breaks], 0, Accuracy.Moment / 8, 2000, cancellation);
    }
}
