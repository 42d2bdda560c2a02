namespace PsSymbolic.Numeric;

/// <summary>The load that the sizes bring up to a cut, which is all that a job feels under FB and SRPT.</summary>
internal static class CutLoad
{
    /// <summary>Above this share, 1 less a load is better found from 1 − ρ and the work beyond the cut.</summary>
    public const double Heavy = 0.75;

    /// <summary>An idle share below this needs care: a running sum of the load has too few of its digits.</summary>
    public const double SmallIdle = 1e-2;

    /// <summary>
    /// Adds the sizes at which 1 less the load, <paramref name="idle"/>, has fallen fourfold. In heavy traffic it does so many times
    /// just short of the greatest size, in a layer that a quadrature would not see.
    /// </summary>
    public static List<double> Graded(List<double> breaks, Func<double, double> idle)
    {
        (double from, double to) = (breaks[0], breaks[^1]);
        for (double level = 4 * idle(to); level < SmallIdle && from < to; level *= 4)
        {
            double low = from;
            for (double middle = (low + to) / 2; middle > low && middle < to; middle = (low + to) / 2)
            {
                double found = idle(middle);
                (low, to) = Math.Abs(found - level) < level / 4 ? (middle, middle) : found > level ? (middle, to) : (low, middle);
            }

            breaks.Add(to);
        }

        breaks.Sort();
        return breaks;
    }

    /// <summary>The relative error of 1 less such a load, which is <paramref name="idle"/> for the cut <paramref name="size"/>.</summary>
    public static double IdlePrecision(LaplaceExponent whole, double size, double idle)
    {
        JobSizes law = whole.ServiceTimes;
        if (whole.Load >= 1 || 1 - idle <= Heavy)
        {
            return Estimate.Epsilon + (law.Precision * (1 - idle) / idle);
        }

        // The cut is rounded too, which moves the work beyond it.
        (double tail, double excess) = law.ErrorsAt(size);
        double beyond = excess + (size * (tail + (2 * Estimate.Epsilon * law.Tail(size))));
        return (3 * law.Precision) + (((whole.Idle * whole.IdlePrecision) + (whole.ArrivalRate * beyond)) / idle);
    }
}
