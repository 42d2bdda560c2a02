using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>The options that ask about the distribution of a time, and the rows that answer them.</summary>
internal static class DistributionOptions
{
    public static readonly Flag At = Flag.List("--at", "T", "Times at which to give the tail P(time > T), the density and any atom.");
    public static readonly Flag Quantiles =
        Flag.List("--quantiles", "P", "Levels, such as 0.99 for p99. Default, without --at: 0.5,0.9,0.99,0.999.");

    public static readonly Flag Moments = Flag.Number("--moments", "K", "Give the moments of orders 1 to K.");

    public static Flag[] All => [At, Quantiles, Moments];

    /// <summary>The levels asked for; with neither those nor times, the usual ones, or the median, p90, p99 and p99.9.</summary>
    public static double[] ReadQuantiles(this Request request, double[]? usual = null)
    {
        double[] levels = request.Has(Quantiles) || request.Has(At) ? request.List(Quantiles) : usual ?? [0.5, 0.9, 0.99, 0.999];
        foreach (double level in levels)
        {
            if (level is not (> 0 and < 1))
            {
                throw new InvalidInputException(
                    $"--quantiles takes a probability between 0 and 1, such as 0.99 for p99, not {Digits.Full(level)}.");
            }
        }

        return levels;
    }

    /// <summary>The times asked for.</summary>
    public static double[] ReadTimes(this Request request)
    {
        double[] times = request.List(At);
        return Array.FindIndex(times, time => time < 0) is var negative and >= 0
            ? throw new InvalidInputException($"--at takes times of 0 or more, but {Digits.Full(times[negative])} is negative.")
            : times;
    }

    /// <summary>Adds the mean, variance, moments, quantiles, tails, densities and atoms that the request asks for.</summary>
    public static void AddDistribution(this Report report, Request request, TimeDistribution distribution)
    {
        CancellationToken cancellation = request.Cancellation;
        (double[] levels, double[] times) = (request.ReadQuantiles(), request.ReadTimes());

        // The highest order goes first, so that one past the limit is refused at once.
        var moments = new List<Estimate>();
        for (int order = request.Integer(Moments, least: 1) ?? 0; order >= 1 && report.Wants("moment"); order--)
        {
            moments.Insert(0, distribution.Moment(order, cancellation));
        }

        report.Keep(distribution);
        report.Add("mean", () => distribution.Mean(cancellation));
        report.Add("variance", () => distribution.Variance(cancellation));
        for (int order = 1; order <= moments.Count; order++)
        {
            report.Add("moment", moments[order - 1], ("order", order));
        }

        double steps = levels.Length + times.Length, done = 0;
        foreach (double level in levels)
        {
            report.Add("quantile", () => distribution.Quantile(level, cancellation), ("p", level));
            request.Progress.Report(++done / steps);
        }

        foreach (double time in times)
        {
            cancellation.ThrowIfCancellationRequested();
            report.Add("tail", () => distribution.Tail(time, cancellation), ("t", time));
            report.Add("density", () => distribution.Density(time, cancellation), ("t", time));
            if (report.Wants("atom") && distribution.Atom(time, cancellation) is { Value: > 0 } atom)
            {
                report.Add("atom", atom, ("t", time));
            }

            request.Progress.Report(++done / steps);
        }
    }
}
