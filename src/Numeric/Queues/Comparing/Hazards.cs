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
        double precision = law.KnownHazard is null or HazardClass.Mixed ? 1e-9 : 1e-12;
        return new(best, double.IsFinite(best) ? best * (precision + (law is FormulaSizes ? law.Precision / alive : 0)) : 0, "best quota");
    }

    private static double BestQuota(JobSizes law, double age, CancellationToken cancellation)
    {
        double alive = law.Tail(age), area = 0, previous = age, best = 0;
        (double From, double Area, double Middle, double To) around = default;
        (double Size, double Area) before = (age, 0);
        double Area(double from, double to) =>
            law.IsDiscrete ? law.Tail(from) * (to - from) : GaussRule.Of(8).Integrate(law.Tail, from, to);

        // A quota that ends so few jobs has no digits, and is as good as the hazard rate.
        double Ratio(double size, double spent) => alive - law.Tail(size) is var ended && ended > 1e-6 * alive ? ended / spent : 0;
        foreach (double size in Grid(law, age))
        {
            cancellation.ThrowIfCancellationRequested();
            around.To = around.Middle == previous ? size : around.To;
            (before, area, previous) = ((previous, area), area + Area(previous, size), size);
            if (Ratio(size, area) is var ratio && ratio > best)
            {
                (best, around) = (ratio, (before.Size, before.Area, size, size));
            }

            if (alive / area < best || law.Tail(size) < 1e-14 * alive)
            {
                break;
            }
        }

        // A peak between two points of the grid.
        double At(double size) =>
            Ratio(size,
                around.Area + Area(around.From, Math.Min(size, around.Middle)) + (size > around.Middle ? Area(around.Middle, size) : 0));
        for ((double low, double high, int step) = (around.From, around.To, 0); step < 45 && !law.IsDiscrete && best > 0; step++)
        {
            (double left, double right) = (low + ((high - low) / 3), high - ((high - low) / 3));
            best = Math.Max(best, Math.Max(At(left), At(right)));
            (low, high) = At(left) < At(right) ? (left, high) : (low, right);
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
}
