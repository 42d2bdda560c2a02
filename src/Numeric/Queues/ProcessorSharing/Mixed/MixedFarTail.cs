namespace PsSymbolic.Numeric;

/// <summary>
/// A far tail of a random job, as the integral over its size of far tails that each keep their own digits. No one shifted line would do:
/// the mixture has no exponential moment.
/// </summary>
internal sealed class MixedFarTail(SharingModel model, Accuracy accuracy, double time, CancellationToken cancellation)
{
    private JobSizes Law => model.Law;

    public Estimate Run(double relative)
    {
        // A larger job stays longer, so Chernoff's bound at a panel's top bounds the panel, and most panels need no more.
        double[] breaks = Breaks(), bounds = new double[breaks.Length], masses = new double[breaks.Length];
        double longer = Law.Tail(time), guess = longer;
        for (int i = breaks.Length - 1; i > 0; i--)
        {
            masses[i] = Law.Tail(breaks[i - 1]) - Law.Tail(breaks[i]) + 4 * Estimate.Epsilon * Law.Tail(breaks[i - 1]);
            bounds[i] = i + 1 < breaks.Length && bounds[i + 1] < 1e-12 * guess + 1e-299 ? bounds[i + 1]
                : masses[i] < 1e-300 ? 1
                : Job(breaks[i]).TailBound(time);
            guess = Math.Max(guess, i + 1 < breaks.Length ? 0.01 * masses[i + 1] * Math.Sqrt(bounds[i]) * Math.Sqrt(bounds[i + 1]) : 0);
        }

        Estimate Sum(double absolute)
        {
            bool Counts(int i) => i > 0 && masses[i] * bounds[i] > absolute / breaks.Length;
            int[] kept = [.. Enumerable.Range(0, breaks.Length).Where(Counts)];
            (int first, int last) = kept.Length == 0 ? (1, 0) : (kept[0], kept[^1]);
            double dropped = Enumerable.Range(0, breaks.Length).Where(i => i < first || i > last).Sum(i => masses[i] * bounds[i]);
            ReadOnlySpan<double> panels = breaks.AsSpan((first - 1)..(last + 1));
            Estimate sum = AdaptiveQuadrature.Integrate(
                u => AtSize(u, absolute, relative / 8), panels, absolute, relative / 8, 60, cancellation);
            return new Estimate(sum.Value + longer, sum.Error + dropped + 1e-12 * longer + 1e-300, "quadrature of shifted series");
        }

        Estimate tail = Sum(relative * guess / 16);
        return tail.Error > relative * tail.Value && tail.Value < guess / 2 ? Estimate.Better(tail, Sum(relative * tail.Value / 16)) : tail;
    }

    private SizedSojourn Job(double service) => new(model, service, accuracy);

    // The tail for one size jumps where t/u is whole.
    private double[] Breaks()
    {
        List<double> breaks = [.. Enumerable.Range(1, 32).Select(k => time / k)];
        while (breaks[^1] > time / 400 * Math.Min(model.Exponent.Idle, 1 / (model.Found + 1.0)))
        {
            breaks.Add(breaks[^1] / 1.3);
        }

        return [0, .. Enumerable.Reverse(breaks)];
    }

    private Estimate AtSize(double service, double absolute, double relative)
    {
        double density = Law.Density(service);
        Estimate tail = density * time < 1e-300
            ? default
            : Job(service).ComputeTail(time, new(absolute / (density * service), relative, cancellation));
        return new Estimate(density * tail.Value, density * tail.Error, "");
    }
}
