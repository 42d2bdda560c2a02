namespace PsSymbolic.Numeric;

/// <summary>
/// What the few paths that outlast a time may add to a moment. Most often they end soon after it. But an overload that is steeper than
/// any before can hold them for so long that they outweigh all the rest.
/// </summary>
internal sealed class Stragglers
{
    private const int Probes = 4;

    /// <summary>The tail has fallen by about e⁷ in each stride so far, and is trusted to go on by e to this power.</summary>
    private const double Fall = 5;

    /// <summary>A straggler stays this many fluid sojourn times, for the spread about that time.</summary>
    private const double Stays = 2;

    private readonly List<(double Chance, double Time)> _ends;
    private readonly double _horizon;

    public Stragglers(FollowedJob job, double typical, double horizon, double chance, CancellationToken cancellation)
    {
        double stride = Math.Max(horizon - typical, job.Size) / Probes;
        (_horizon, _ends) = (horizon, [(chance, horizon + stride)]);
        double QueueAt(double time) => job.Model.FluidQueue(job.Start + time, cancellation).Value;
        try
        {
            // The crowd grows by exp(drift · size) while a job is served.
            double known = Math.Max(0, QueueAt(typical) - QueueAt(0)) / typical * job.Size;
            for (int probe = 0; probe < Probes; probe++)
            {
                double time = horizon + probe * stride, drift = (QueueAt(time + stride) - QueueAt(time)) / stride;
                if (drift * job.Size > 4 + 2 * known)
                {
                    _ends.Add((chance * Math.Exp(-Fall * probe), time + stride + Stay(job, time + stride, cancellation)));
                }
            }
        }
        catch (PsSymbolicException)
        {
            // The rates need not make sense at times that the job all but never sees.
        }
    }

    /// <summary>What they may add to E (V − origin)^order after the horizon.</summary>
    public double Bound(int order, double origin) =>
        Math.Min(1e300, _ends.Sum(end => end.Chance * (Math.Pow(end.Time - origin, order) - Math.Pow(_horizon - origin, order))));

    private static double Stay(FollowedJob job, double time, CancellationToken cancellation)
    {
        try
        {
            return Stays * job.Model.FluidSojourn(job.Size, job.Start + time, cancellation).Time.Value;
        }
        catch (LimitExceededException)
        {
            return FluidPath.Greatest;
        }
    }
}
