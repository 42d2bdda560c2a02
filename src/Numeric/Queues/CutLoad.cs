namespace PsSymbolic.Numeric;

/// <summary>The load that the sizes bring up to a cut, which is all that a job feels under FB and SRPT.</summary>
internal static class CutLoad
{
    /// <summary>Above this share, 1 less a load is better found from 1 − ρ and the work beyond the cut.</summary>
    public const double Heavy = 0.75;

    /// <summary>Below this, a sum over atoms must leave its running load for that dearer way.</summary>
    public const double LeastRunningIdle = 1e-2;

    /// <summary>The relative error of 1 less such a load, which is <paramref name="idle"/> for the cut <paramref name="size"/>.</summary>
    public static double IdlePrecision(LaplaceExponent whole, double size, double idle)
    {
        JobSizes law = whole.ServiceTimes;
        if (whole.Load >= 1 || 1 - idle <= Heavy)
        {
            return Estimate.Epsilon + (law.Precision * (1 - idle) / idle);
        }

        // The cut is rounded too, which moves the work beyond it.
        (double tail, double excess) = law.Doubt(size);
        double beyond = excess + (size * (tail + (2 * Estimate.Epsilon * law.Tail(size))));
        return (3 * law.Precision) + (((whole.Idle * whole.IdlePrecision) + (whole.ArrivalRate * beyond)) / idle);
    }
}
