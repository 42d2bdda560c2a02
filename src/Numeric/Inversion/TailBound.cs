namespace PsSymbolic.Numeric;

/// <summary>Where a tail's line lies.</summary>
/// <param name="Shift">The point s of the bound, 0 or less.</param>
/// <param name="Parameter">The parameter that gave it.</param>
/// <param name="Bound">The bound on the tail. At later times it falls at least as exp(shift · time).</param>
internal readonly record struct Saddle(double Shift, double Parameter, double Bound)
{
    public static Saddle None => new(0, 0, 1);
}

/// <summary>
/// Chernoff's bound on a light tail, from its transform left of the origin. The best bound is at the saddle point, and a line
/// shifted there keeps the digits of a far tail.
/// </summary>
/// <param name="transform">
/// For a parameter below 0: a point s, which moves no faster than the parameter, and E exp(−sT) − 1 there or a bound on it. Either is
/// NaN where the transform diverges.
/// </param>
/// <param name="scale">A typical time.</param>
internal sealed class TailBound(Func<double, (double Point, double Excess)> transform, double scale)
{
    /// <summary>
    /// For a transform that gives no sign of having passed a pole: a step that surely stays short of the first, from the parameter and
    /// the mean and the variance of the time tilted by exp(−sT).
    /// </summary>
    public Func<double, double, double, double>? SafeStep { get; init; }

    /// <summary>The best bound at a time. Its logarithm is convex in s, so the search walks left until it rises, and closes in.</summary>
    public Saddle At(double time)
    {
        Probe before = new(0, 0, 0, double.PositiveInfinity), best = before, beyond = before;
        double step = SafeStep?.Invoke(0, scale, 0) ?? 0.5 / scale, mean = scale;
        int count = 0;
        for (; count < 5000 && best.LogBound > -700 && (beyond = Try(best.Parameter - step, time)).LogBound < best.LogBound; count++)
        {
            double tilted = (beyond.LogTransform - best.LogTransform) / (best.Point - beyond.Point);
            double variance = count == 0 ? 0 : Math.Max(0, 2 * (tilted - mean) / (before.Point - beyond.Point));
            (before, best, mean, step) = (best, beyond, tilted, SafeStep?.Invoke(beyond.Parameter, tilted, variance) ?? 2 * step);
        }

        // A golden-section search, until exp(st) is settled to a tenth.
        const double Section = 0.381966;
        double low = beyond.Parameter, high = before.Parameter;
        for (int more = 0; more < 80 && (high - low) * time > 0.1; more++, count++)
        {
            double here = best.Parameter, edge = here - low > high - here ? low : high;
            Probe probe = Try(here + Section * (edge - here), time);
            (best, Probe worse) = probe.LogBound < best.LogBound ? (probe, best) : (best, probe);
            (low, high) = worse.Parameter < best.Parameter ? (worse.Parameter, high) : (low, worse.Parameter);
        }

        WorkLog.Add("search for the saddle point", count + 1, "transform values");
        return best.LogBound < 0 ? new(best.Point, best.Parameter, Math.Exp(best.LogBound)) : Saddle.None;
    }

    // P(T > t) ≤ (E exp(−sT) − 1)/(exp(−st) − 1).
    private Probe Try(double parameter, double time)
    {
        (double point, double excess) = transform(parameter);
        double logBound = point < 0 && excess > 0
            ? Math.Log(excess / -Elementary.ExpMinusOne(point * time)) + point * time
            : double.PositiveInfinity;
        return new(parameter, point, Elementary.LogOnePlus(excess), logBound);
    }

    private readonly record struct Probe(double Parameter, double Point, double LogTransform, double LogBound);
}
