namespace PsSymbolic.Numeric;

/// <summary>
/// How far back the queue remembers. The queue at t is the greatest excess of arrivals over possible services in a stretch that ends
/// at t. If the effective load there is r &lt; 1, then by Doob's inequality at z = 1/√r, the chance that any stretch from before s has
/// an excess is at most exp(−(1 − √r)² ∫ μ), the integral running from s to t. Otherwise, starting empty at s gives the same queue.
/// </summary>
internal static class QueueMemory
{
    /// <summary>A bound on the chance that a fresh start changes the queue.</summary>
    public const double Loss = 1e-27;

    private const double Exponent = 63;

    /// <summary>Fewer events than this are followed sooner than searched.</summary>
    private const double FewEvents = 2e4;

    /// <summary>
    /// The latest time found, after <paramref name="from"/>, at which an empty start gives the true queue at <paramref name="time"/>.
    /// </summary>
    public static double? FreshStart(SurgeModel model, double from, double time, CancellationToken cancellation)
    {
        double services = model.ServiceRate.Integral(from, time, cancellation).Value, best = from;
        if (services < FewEvents)
        {
            return null;
        }

        // Two queues that agree at one time agree from then on, so a time before an overload will do as well.
        double firstStep = (time - from) * Math.Max(1e-6, FewEvents / 10 / services);
        for (double back = 0; time - back > best; back = Math.Max(firstStep, 2 * back))
        {
            best = Math.Max(best, Forgotten(model, best, time - back, cancellation));
        }

        return best > from ? best : null;
    }

    private static double Forgotten(SurgeModel model, double from, double time, CancellationToken cancellation)
    {
        if (model.FluidQueue(time, cancellation).Value > 0)
        {
            return from;
        }

        Estimate load = model.EffectiveLoad(time, cancellation);
        double root = Math.Sqrt(Math.Max(0.01, load.Value + load.Error)), decay = (1 - root) * (1 - root);
        double Since(double start) => decay * model.ServiceRate.Integral(start, time, cancellation).Value;

        // Each initial job adds ln z to the exponent of the stretch from 0.
        double needed = Exponent - model.Initial * Math.Log(root), since = root < 1 ? Since(from) : 0;
        if (since < Exponent || (since < needed && Since(0) < needed))
        {
            return from;
        }

        double window = time - from;
        while (Since(time - 0.8 * window) >= Exponent)
        {
            window *= 0.8;
        }

        return time - window;
    }
}
