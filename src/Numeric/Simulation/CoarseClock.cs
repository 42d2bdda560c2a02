namespace PsSymbolic.Numeric;

/// <summary>
/// The clock of a trace in which several jobs have one time, as in a log of whole seconds. A replay takes such jobs to arrive
/// at once, and can be many times slower than the server was.
/// </summary>
/// <param name="Tick">The clock's step.</param>
/// <param name="TiedShare">The share of jobs that have the time of the job before them.</param>
public sealed record CoarseClock(double Tick, double TiedShare)
{
    /// <summary>How far from a whole number of ticks round-off may leave a step.</summary>
    private const double Slack = 1e-3;

    /// <summary>The clock that the times show, or null if no two are equal or all are.</summary>
    /// <param name="arrivalTimes">When each job arrives, in ascending order.</param>
    /// <exception cref="InvalidInputException">The times descend or are not finite.</exception>
    public static CoarseClock? Of(ReadOnlySpan<double> arrivalTimes)
    {
        int ties = 0;
        double least = double.PositiveInfinity;
        for (int job = 1; job < arrivalTimes.Length; job++)
        {
            double step = Require.NotNegative(arrivalTimes[job] - arrivalTimes[job - 1], "time between two arrivals");
            (ties, least) = step == 0 ? (ties + 1, least) : (ties, Math.Min(least, step));
        }

        if (ties == 0 || double.IsInfinity(least))
        {
            return null;
        }

        // The least step is the tick if most steps are about that long. In sparse traffic the tick is a number that divides them all.
        double tick = least;
        if (2 * Steps(arrivalTimes, step => step < 1.05 * least) <= arrivalTimes.Length - 1 - ties)
        {
            double decade = Math.Floor(Math.Log10(least) + Slack);
            while (tick > Slack * least && Steps(arrivalTimes, step => Math.Abs(Math.IEEERemainder(step, tick)) > Slack * tick) > 0)
            {
                tick = Math.Pow(10, decade--);
            }
        }

        return new(tick, (double)ties / arrivalTimes.Length);
    }

    /// <summary>Moves each arrival to a uniformly random place in the tick that starts at its time. The jobs keep their order.</summary>
    /// <param name="arrivalTimes">The times from which this clock was made.</param>
    /// <param name="seed">Picks the random numbers.</param>
    public double[] Spread(ReadOnlySpan<double> arrivalTimes, long seed = 1)
    {
        Require.Positive(Tick, "tick");
        var random = new RandomStream((ulong)seed);
        double[] spread = arrivalTimes.ToArray();
        for (int job = 0; job < spread.Length; job++)
        {
            spread[job] += Tick * random.NextUniform();
        }

        Array.Sort(spread);
        return spread;
    }

    /// <summary>How many of the steps above 0 pass a test.</summary>
    private static int Steps(ReadOnlySpan<double> times, Func<double, bool> test)
    {
        int count = 0;
        for (int job = 1; job < times.Length; job++)
        {
            count += times[job] > times[job - 1] && test(times[job] - times[job - 1]) ? 1 : 0;
        }

        return count;
    }
}
