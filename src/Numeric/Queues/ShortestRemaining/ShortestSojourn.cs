namespace PsSymbolic.Numeric;

/// <summary>
/// The mean SRPT sojourn time (Schrage and Miller, 1966). With ρ(x) = λE(S; S ≤ x) and L(x) = E min(S, x)², a job of service time u
/// waits λL(u)/(2(1 − ρ(u))(1 − ρ(u−))) and then stays ∫ dx/(1 − ρ(x)) up to u. Averaged over the law, by parts, that is
/// E S + ∫ ρ(x)/(1 − ρ(x)) · L(x)/(2x²) dx.
/// </summary>
internal sealed class ShortestSojourn(ShortestRemainingTime model, double? service) : TimeDistribution(model.Accuracy)
{
    private readonly JobSizes law = model.ServiceTimes;
    private readonly double rate = model.ArrivalRate;

    internal override double Scale => service ?? law.Mean;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation)
    {
        Estimate mean = order > 1 ? throw MeansOnly() : service is { } given ? Given(given, cancellation) : Random(cancellation);
        double idle = service is { } size ? Idle(size) : 1 - model.Load;
        return new(mean.Value, mean.Error + (mean.Value * ((2 * law.Precision / idle) + (8 * Estimate.Epsilon))), "quadrature over sizes");
    }

    internal override Estimate ComputeVariance(CancellationToken cancellation) => throw MeansOnly();

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation) =>
        throw MeansOnly();

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation) => throw MeansOnly();

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation) => throw MeansOnly();

    private static NotComputableException MeansOnly() =>
        new("Under SRPT only the mean sojourn time is computed. Simulate for the variance, tails and quantiles.");

    private double Idle(double size) => Math.Max(1 - (rate * law.PartialMoment(1, size)), 1 - model.Load);

    private Estimate Given(double size, CancellationToken cancellation)
    {
        double idle = Idle(size), wait = rate * law.LimitedMoment(2, size) / (2 * idle * (idle + (rate * size * law.AtomAt(size))));
        if (!law.IsDiscrete)
        {
            Estimate stay = Integrate(x => 1 / Idle(x), size, cancellation);
            return stay with { Value = stay.Value + wait };
        }

        double total = 0, load = 0, previous = 0;
        foreach ((double atom, double weight) in law.EachAtom())
        {
            if (atom >= size)
            {
                break;
            }

            (total, load, previous) = (total + ((atom - previous) / (1 - load)), load + (rate * atom * weight), atom);
        }

        return new(wait + total + ((size - previous) / (1 - load)), 0, "");
    }

    private Estimate Random(CancellationToken cancellation)
    {
        // From x on, L/(2x²) integrates to L(x)/(2x) + E max(S − x, 0).
        double Beyond(double x) => (law.LimitedMoment(2, x) / (2 * x)) + law.Excess(x);
        double Odds(double x) => rate * law.PartialMoment(1, x) / Idle(x);
        double odds = model.Load / (1 - model.Load), end = Math.Min(law.Greatest, 4 * law.Mean);
        if (law.IsDiscrete)
        {
            return new(law.Mean + SumOverAtoms(cancellation), 0, "");
        }

        while ((odds - Odds(end)) * Beyond(end) > Accuracy.Moment / 8 * law.Mean && end < Math.Min(law.Greatest, 1e140))
        {
            end = Math.Min(law.Greatest, 4 * end);
        }

        Estimate head = Integrate(x => Odds(x) * (law.LimitedMoment(2, x) / x) / (2 * x), end, cancellation);
        return new(law.Mean + head.Value + (odds * Beyond(end)), head.Error + (Math.Abs(odds - Odds(end)) * Beyond(end)), "");
    }

    private double SumOverAtoms(CancellationToken cancellation)
    {
        double total = 0, load = 0, square = 0;
        foreach ((double size, double weight) in law.EachAtom())
        {
            // An atom raises ρ/(1 − ρ) by λup/((1 − ρ(u))(1 − ρ(u−))) for all x from u on. The E max(S − x, 0) of those add up last.
            cancellation.ThrowIfCancellationRequested();
            double before = 1 - load, tail = law.Tail(size);
            (load, square) = (Math.Min(model.Load, load + (rate * size * weight)), square + (size * size * weight));
            total += rate * weight * (square + (size * size * tail)) / (2 * before * (1 - load));
        }

        double previous = 0, passed = 0;
        foreach ((double size, double weight) in law.EachAtom())
        {
            total += passed > 0 ? (size - previous) * law.Tail(previous) * passed / (1 - passed) : 0;
            (previous, passed) = (size, passed + (rate * size * weight));
        }

        return total;
    }

    // Panels follow the law's own, so that no narrow rise of ρ(x) lies unseen inside one.
    private Estimate Integrate(Func<double, double> f, double to, CancellationToken cancellation)
    {
        List<double> breaks = SizePanels.Breaks(law, 1e-4 * Math.Min(to, law.Mean), to, 4, most: 100_000);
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

        double noise = law.Precision / Idle(to);
        Estimate Sample(double x) => f(x) is var value ? new(value, value * noise, "") : default;
        return AdaptiveQuadrature.Integrate(Sample, [.. breaks], 0, Accuracy.Moment / 8, 2000, cancellation);
    }
}
