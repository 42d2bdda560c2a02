namespace PsSymbolic.Numeric;

/// <summary>Atoms at Position · k with the masses Mass · Ratio^(k−1), for k = 1, 2, …. With a ratio of 0 it is one atom.</summary>
internal readonly record struct AtomTrain(double Position, double Mass, double Ratio)
{
    public double Total => Mass / (1 - Ratio);

    /// <summary>How many multiples of <paramref name="step"/> have come by <paramref name="time"/>, rounding aside.</summary>
    public static double CountBy(double time, double step)
    {
        double nearest = Math.Round(time / step);
        return TimeDistribution.Coincide(nearest * step, time) ? nearest : Math.Floor(time / step);
    }

    /// <summary>The mass of atom number <paramref name="k"/>.</summary>
    public double MassOf(double k) => k < 1 ? 0 : Mass * Math.Pow(Ratio, k - 1);

    public double MassAt(double time)
    {
        double k = Math.Round(time / Position);
        return TimeDistribution.Coincide(k * Position, time) ? MassOf(k) : 0;
    }

    public double MassAfter(double time) => Position == 0 ? 0 : Total * Math.Pow(Ratio, CountBy(time, Position));

    /// <summary>The first atom, which is the heaviest, strictly between two times.</summary>
    public WeightedPoint FirstBetween(double from, double to)
    {
        double k = CountBy(from, Position) + 1, time = k * Position;
        return time < to && !TimeDistribution.Coincide(time, to) ? new WeightedPoint(time, MassOf(k)) : default;
    }
}
