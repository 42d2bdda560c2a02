namespace PsSymbolic.Numeric;

/// <summary>
/// The atoms of a long job among many small ones on a lattice, where <see cref="AtomSeries"/> cancels. The atoms of δ are
/// the times at which t less the work arrived first reaches u, without having gone below 0: a sum of positive terms.
/// </summary>
internal static class LatticeWalk
{
    private const double Budget = 6e8;

    /// <summary>The mass at each step up to the horizon, or null if that would take too long.</summary>
    /// <param name="arrivals">The mean number of arrivals in a step.</param>
    /// <param name="sizes">The atoms of the size law below the job's size, ascending, in steps.</param>
    /// <param name="length">The job's size in steps.</param>
    /// <param name="horizon">The last step wanted.</param>
    /// <param name="again">The chance of another such passage, for one more job found that outlasts this one.</param>
    public static double[]? Try(double arrivals, AtomSeries.Term[] sizes, long length, long horizon, double again)
    {
        // Panjer's recursion gives the law of the work that arrives in one step.
        var work = new double[length];
        work[0] = Math.Exp(-arrivals);
        var jumps = new List<int> { 0 };
        for (int total = 1; total < length; total++)
        {
            for (int i = 0; i < sizes.Length && sizes[i].Position <= total; i++)
            {
                work[total] += arrivals * sizes[i].Position * sizes[i].Value * work[total - sizes[i].Position] / total;
            }

            if (work[total] > 1e-19)
            {
                jumps.Add(total);
            }
        }

        if ((double)horizon * length * jumps.Count > Budget)
        {
            return null;
        }

        var masses = new double[horizon + 1];
        (double[] level, double[] next) = (new double[length + 1], new double[length + 1]);
        level[0] = 1;
        for (int time = 1; time <= horizon; time++)
        {
            Array.Clear(next);
            foreach (int jump in jumps)
            {
                for (int from = jump; from < length; from++)
                {
                    next[from + 1 - jump] += work[jump] * level[from];
                }
            }

            masses[time] = next[length];
            next[0] = again * masses[time];
            (level, next) = (next, level);
        }

        return masses;
    }
}
