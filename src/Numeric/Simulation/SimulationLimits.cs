namespace PsSymbolic.Numeric;

/// <summary>
/// Refuses at once a run that would reach a limit of time or memory. The forecasts are rough, and no result depends on them. A run that
/// passes a limit by chance is stopped when it gets there.
/// </summary>
internal static class SimulationLimits
{
    /// <summary>The most arrivals in one busy period or one stay, and in a whole run.</summary>
    public const double MostOverrun = 1e9, MostArrivals = 1e12;

    public static LimitExceededException Overrun() =>
        new("One busy period or stay of the simulation is past the limit of 1e9 arrivals. Take a load further from 1, or a smaller size.");

    /// <summary>Near load 1 a run ends in a busy period of about 1/(1 − ρ)² jobs.</summary>
    public static void CheckStationary(double load, SimulationOptions options)
    {
        if (1 / Math.Pow(1 - load, 2) > 20 * (MostOverrun + 4.0 * options.Jobs / Batches.Count))
        {
            throw Overrun();
        }
    }

    /// <summary>
    /// Near load 1, a busy period passes N jobs with a chance of about 1/√N. In overload, one that is endless drifts up to the
    /// <paramref name="barrier"/>.
    /// </summary>
    public static void CheckBusyPeriods(QueueModel queue, double barrier, SimulationOptions options)
    {
        double longest = queue.Load < 1 ? 0.05 / Math.Pow(1 - queue.Load, 2) : queue.ArrivalRate * barrier / (queue.Load - 1);
        if (longest > MostOverrun && options.Jobs > Math.Sqrt(MostOverrun))
        {
            throw Overrun();
        }
    }

    /// <summary>While a job gains the <paramref name="service"/> under PS, the others multiply as a branching process does.</summary>
    public static void CheckStay(QueueModel queue, int found, double service, SimulationOptions options)
    {
        double rate = queue.ArrivalRate, growth = queue.Load > 1 ? queue.Exponent.Root(0).Point.Real : 0;
        double present = (1 + found) * Math.Exp(growth * service), alone = rate * service;
        double sharers = Math.Min(queue.Load < 1 ? 1 / (1 - queue.Load) : double.PositiveInfinity, 1 + alone / 4);
        double arrivals = Math.Max(present, alone * sharers);
        if (arrivals > MostOverrun)
        {
            throw Overrun();
        }

        CheckTotal(arrivals, options);
    }

    public static void CheckTotal(double arrivalsEach, SimulationOptions options)
    {
        if (options.Jobs * arrivalsEach > MostArrivals)
        {
            throw new LimitExceededException("The run is past the limit of 1e12 arrivals. Ask for fewer replications or an earlier time.");
        }
    }
}
