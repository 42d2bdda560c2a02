namespace PsSymbolic.Numeric;

// The moments that are differences of others, found another way where those cancel.
public abstract partial class JobSizes
{
    /// <summary>A difference that is a smaller share of its terms than this has lost too many digits.</summary>
    private const double Cancelled = 1e-2;

    /// <summary>The variance, which must be finite, to relative accuracy however narrow the law.</summary>
    internal virtual Estimate Variance
    {
        get
        {
            Estimate square = WithRoundOff(Moment(2)), difference = square - (WithRoundOff(Mean) * WithRoundOff(Mean));
            if (!(difference.Value < Cancelled * square.Value))
            {
                return difference;
            }

            // Each size is rounded, which counts beside its distance from the mean.
            double variance = Least == Greatest ? 0 : Integrate(size => (size - Mean) * (size - Mean), 0);
            return new(variance, 4 * ((Precision * variance) + (Estimate.Epsilon * Mean * Math.Sqrt(variance))), "");
        }
    }

    /// <summary>E(S^<paramref name="order"/>; S &gt; <paramref name="size"/>), for a moment that is finite.</summary>
    /// <param name="order">The order.</param>
    /// <param name="size">A size above 0.</param>
    /// <param name="closely">Whether a small value must keep its digits, which takes a quadrature.</param>
    internal Estimate UpperMoment(int order, double size, bool closely)
    {
        if (order == 1)
        {
            (double work, (double tail, double excess)) = (Excess(size) + (size * Tail(size)), ErrorsAt(size));
            return new(work, (2 * Precision * work) + excess + (size * tail), "");
        }

        double whole = Moment(order);
        var difference = new Estimate(Math.Max(0, whole - PartialMoment(order, size)), 2 * order * Precision * whole, "");
        if (!closely || !(difference.Value < Cancelled * whole) || !HasMoment(order + 1))
        {
            return difference;
        }

        // A rare part that lies far beyond the rest escapes the quadrature, but not the difference.
        double sum = Integrate(x => Math.Pow(x, order), size);
        bool isWhole = difference.Value - sum <= 16 * difference.Error;
        return isWhole ? new(sum, sum * ((4 * order * Precision) + 1e-13), "") : difference;
    }

    /// <summary>P(S ≤ <paramref name="size"/>), with the digits that 1 less the tail would lose.</summary>
    internal double ShareUpTo(double size)
    {
        Span<double> share = [0];
        AddHeadMoments(size, share);
        return share[0];
    }

    /// <summary>One of the law's moments, with the error that <see cref="Precision"/> gives it.</summary>
    private protected Estimate WithRoundOff(double moment) => new(moment, Precision * moment, "");

    // ∫ f dB from a size on, octave by octave until the tail has died away.
    private double Integrate(Func<double, double> f, double from)
    {
        List<WeightedPoint> rule = [];
        double total = 0;
        for (double to = 2 * Math.Max(from, Mean); ; (from, to) = (to, 2 * to))
        {
            rule.Clear();
            Quadrature(from, to, to / 4, rule);
            total += rule.Sum(point => point.Weight * f(point.Position));
            if (!(Tail(to) * f(to) > 1e-17 * total))
            {
                return total;
            }
        }
    }
}
