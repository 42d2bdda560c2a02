namespace PsSymbolic.Numeric;

/// <summary>The course of a law's hazard rate, and its Gittins index.</summary>
internal static class Hazards
{
    private const double GridRatio = 1.02;

    /// <summary>A density found by inversion has the tail's relative noise, times up to this for being one derivative rougher.</summary>
    private const double DensityNoise = 10;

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
        // The age and the law's own sizes are rounded, which shows where the index is steep, as just before an atom.
        Estimate index = Index(law, age, cancellation);
        double later = Math.Min(age * (1 + (4 * Estimate.Epsilon)), Math.BitDecrement(law.Greatest));
        double moved = later > age ? Math.Abs(Index(law, later, cancellation).Value - index.Value) : 0;
        return new(index.Value, double.IsFinite(index.Value) ? index.Error + moved : 0, "best quota");
    }

    private static Estimate Index(JobSizes law, double age, CancellationToken cancellation)
    {
        // The shortest quota gives the hazard rate, and the longest the reciprocal of the mean size left.
        (double tailError, double excessError) = law.ErrorsAt(age);
        Estimate alive = Rounded(law, law.Tail(age), age).Widened(tailError);
        Estimate now = Rounded(law, law.Density(age), age).Widened(DensityNoise * tailError / alive.Value * law.Density(age)) / alive;
        Estimate ever = alive / Rounded(law, law.Excess(age), age).Widened(excessError);
        return law.KnownHazard is HazardClass.Decreasing or HazardClass.Constant || double.IsInfinity(now.Value) ? now
            : law.KnownHazard is HazardClass.Increasing ? ever
            : Greater(Greater(now, ever), BestQuota(law, age, cancellation));
    }

    // Far out, the rounding of an exponent adds to the law's precision.
    private static Estimate Rounded(JobSizes law, double value, double size) =>
        Estimate.Rounded(value, law.Precision - (Estimate.Epsilon * Math.Log(law.Tail(size))));

    private static Estimate Greater(Estimate a, Estimate b) =>
        a.Value < b.Value ? Greater(b, a) : a with { Error = Math.Max(a.Error, b.Value - a.Value + b.Error) };

    private static Estimate BestQuota(JobSizes law, double age, CancellationToken cancellation)
    {
        List<WeightedPoint> rule = [];

        // What ends and what is spent add up step by step, so that a quota that ends few jobs keeps its digits.
        Quota Longer(Quota quota, double size)
        {
            rule.Clear();
            law.Quadrature(quota.Size, size, size - quota.Size, rule);
            double spent = rule.Sum(point => point.Weight * (point.Position - quota.Size)) + ((size - quota.Size) * law.Tail(size));
            Estimate ended = quota.Ended + Rounded(law, rule.Sum(point => point.Weight), quota.Size);
            return new(size, ended, quota.Spent + Rounded(law, spent, quota.Size), Math.Max(quota.Noise, law.ErrorsAt(size).Tail));
        }

        // The ratio rises while the hazard rate is above it, so a peak between two points of the grid is where that ends.
        double Hazard(double size) => law.Density(size) / law.Tail(size);
        bool Falls(Quota quota) => Hazard(Math.BitDecrement(quota.Size)) < quota.Ratio.Value;
        (double alive, Estimate best, Quota last) = (law.Tail(age), default, new(age, default, default, law.ErrorsAt(age).Tail));
        foreach (double size in Grid(law, age))
        {
            cancellation.ThrowIfCancellationRequested();
            Quota next = Longer(last, size);
            bool hasPeak = !law.IsDiscrete && last.Size > age && Hazard(last.Size) > last.Ratio.Value + last.Ratio.Error && Falls(next);
            Quota peak = hasPeak ? Longer(last, Bisection.Least(end => Falls(Longer(last, end)), last.Size, size)) : next;
            (best, last) = (Greater(best, Greater(next.Ratio, peak.Ratio)), next);
            if (alive / next.Spent.Value < best.Value || law.Tail(size) < Estimate.Epsilon * alive)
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
    /// <param name="Noise">The error of a tail that was found by inversion. A quota that does not stand clear of it counts for 0.</param>
    private readonly record struct Quota(double Size, Estimate Ended, Estimate Spent, double Noise)
    {
        public Estimate Ratio { get; } = Ended.Value > 1e9 * Noise ? Ended.Widened(DensityNoise * Noise) / Spent : default;
    }
}
