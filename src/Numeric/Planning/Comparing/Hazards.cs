namespace PsSymbolic.Numeric;

/// <summary>The course of a law's hazard rate, and its Gittins index.</summary>
internal static class Hazards
{
    private const double GridRatio = 1.02;

    /// <summary>The class of the hazard rate, from its values on a grid that reaches a tail of 1e-100.</summary>
    public static HazardClass Scan(JobSizes law)
    {
        // An atom is a spike of the hazard rate, which only the greatest size can have without a fall after it.
        if (law.Atoms.Span is [var first, ..] && first.Position < law.Greatest)
        {
            return HazardClass.Mixed;
        }

        double least = double.PositiveInfinity, most = 0, slack = 1 + Math.Max(1e-10, 1e4 * law.Precision);
        bool rises = law.HasAtoms, falls = false;
        foreach (double size in Grid(law, 0).TakeWhile(size => law.Tail(size) > (law.Precision > 1e-13 ? 1e-6 : 1e-100)))
        {
            double rate = law.Density(size) / law.Tail(size);
            (rises, falls) = (rises || rate > (least * slack) + (1e-13 / law.Mean), falls || (rate * slack) + (1e-13 / law.Mean) < most);
            (least, most) = (Math.Min(least, rate), Math.Max(most, rate));
        }

        return rises ? (falls ? HazardClass.Mixed : HazardClass.Increasing) : falls ? HazardClass.Decreasing : HazardClass.Constant;
    }

    /// <summary>The greatest P(age &lt; S ≤ x)/∫ P(S &gt; y) dy, from the age to x, over all x.</summary>
    public static Estimate GittinsIndex(JobSizes law, double age, CancellationToken cancellation)
    {
        // The shortest quota gives the hazard rate, and the longest the reciprocal of the mean size left.
        double alive = law.Tail(age), now = law.Density(age) / alive, ever = alive / law.Excess(age);
        double best = law.KnownHazard is HazardClass.Decreasing or HazardClass.Constant ? now
            : law.KnownHazard is HazardClass.Increasing ? ever
            : Math.Max(Math.Max(now, ever), BestQuota(law, age, cancellation));
        (double tail, double excess) = law.ErrorsAt(age);
        double precision = (law.KnownHazard is null or HazardClass.Mixed ? 1e-9 : 1e-12) + (10 * (tail + (excess * ever)) / alive);
        return new(best, double.IsFinite(best) ? best * precision : 0, "best quota");
    }

    private static double BestQuota(JobSizes law, double age, CancellationToken cancellation)
    {
        List<WeightedPoint> rule = [];

        // What ends and what is spent add up step by step, so that a quota that ends few jobs keeps its digits.
        Quota Longer(Quota quota, double size)
        {
            rule.Clear();
            law.Quadrature(quota.Size, size, size - quota.Size, rule);
            double spent = rule.Sum(point => point.Weight * (point.Position - quota.Size)) + ((size - quota.Size) * law.Tail(size));
            double ended = quota.Ended + rule.Sum(point => point.Weight);
            return new(size, ended, quota.Spent + spent, IsSure: ended > 1e9 * law.ErrorsAt(size).Tail);
        }

        // A peak between two points of the grid, by ternary search.
        double Peak(Quota from, double to)
        {
            double low = from.Size, high = to, peak = 0;
            for (int step = 0; step < 45; step++)
            {
                (Quota left, Quota right) = (Longer(from, low + ((high - low) / 3)), Longer(from, high - ((high - low) / 3)));
                peak = Math.Max(peak, Math.Max(left.Ratio, right.Ratio));
                (low, high) = left.Ratio < right.Ratio ? (left.Size, high) : (low, right.Size);
            }

            return peak;
        }

        double alive = law.Tail(age), best = 0;
        Quota earlier = new(age, 0, 0, IsSure: false), last = earlier;
        foreach (double size in Grid(law, age))
        {
            cancellation.ThrowIfCancellationRequested();
            Quota next = Longer(last, size);

            // No peak rises further above a point than that does above the lower of its neighbours. Even stretches have none.
            double rise = last.Ratio - Math.Min(earlier.Ratio, next.Ratio);
            bool isPeak = last.Ratio >= Math.Max(earlier.Ratio, next.Ratio) && rise > 1e-11 * last.Ratio && law is not TableSizes;
            best = Math.Max(Math.Max(best, next.Ratio), isPeak && last.Ratio + rise > best ? Peak(earlier, size) : 0);
            (earlier, last) = (last, next);
            if (alive / next.Spent < best || law.Tail(size) < 1e-14 * alive)
            {
                break;
            }
        }

        return best;
    }

    // Ascending sizes past a start: every atom and knot, and between them steps that shrink to follow a narrow law.
    private static IEnumerable<double> Grid(JobSizes law, double start)
    {
        double[] marks =
            [.. law.EachAtom().Select(atom => atom.Position).Concat(law.Knots.ToArray()).Where(size => size > start).Order()];
        double size = start, step = 1e-9 * Math.Max(start, 1e-3 * law.Mean);
        for (int next = 0; size < Math.Min(law.Greatest, 1e200); step = Math.Min(2 * step, (GridRatio - 1) * size))
        {
            while (!law.IsDiscrete && step > 1e-9 * size
                && law.Tail(size + step) < 0.9 * law.Tail(size) - Marked(law, marks, next, size + step))
            {
                step /= 2;
            }

            size = next < marks.Length && (law.IsDiscrete || marks[next] <= size + step) ? marks[next++] : size + step;
            yield return size;
        }
    }

    // A step that passes a mark is cut there anyway, so what the tail does past the mark need not shorten it.
    private static double Marked(JobSizes law, double[] marks, int next, double end) =>
        next < marks.Length && marks[next] <= end ? law.Tail(Math.BitDecrement(marks[next])) - law.Tail(end) : 0;

    /// <param name="Size">The size at which the quota runs out.</param>
    /// <param name="Ended">The chance of ending within it.</param>
    /// <param name="Spent">The mean service spent on it.</param>
    /// <param name="IsSure">Whether that chance stands clear of the noise in a tail that was found by inversion.</param>
    private readonly record struct Quota(double Size, double Ended, double Spent, bool IsSure)
    {
        public double Ratio => IsSure ? Ended / Spent : 0;
    }
}
