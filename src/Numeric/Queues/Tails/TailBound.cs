namespace PsSymbolic.Numeric;

/// <summary>
/// Chernoff's bound on a light tail, from its transform left of the origin. The best bound is at the saddle point, and a line
/// shifted there keeps the digits of a far tail.
/// </summary>
internal sealed class TailBound
{
    private readonly Func<double, (double Point, double Excess)> transform;
    private readonly double edge;

    /// <param name="transform">A point s &lt; 0 and E exp(−sV) − 1 there, or a bound on it, for a parameter below 0.</param>
    /// <param name="converges">Whether the transform converges at a parameter.</param>
    /// <param name="floor">A parameter below which it surely does not: 0 for a heavy tail, or −∞.</param>
    /// <param name="scale">A time whose reciprocal is a fair first step of the parameter.</param>
    public TailBound(Func<double, (double Point, double Excess)> transform, Func<double, bool> converges, double floor, double scale)
    {
        this.transform = transform;
        edge = Edge.LeftOfZero(converges, floor, 1 / scale);
    }

    /// <summary>The best bound at a time.</summary>
    public Saddle At(double time)
    {
        // P(V > t) ≤ (E exp(−sV) − 1)/(exp(−st) − 1), whose logarithm is convex in s.
        double LogBound(double parameter)
        {
            (double point, double excess) = transform(parameter);
            return point < 0 && excess > 0
                ? Math.Log(excess / -Elementary.ExpMinusOne(point * time)) + (point * time)
                : double.PositiveInfinity;
        }

        const double Golden = 0.6180339887498949;
        double low = edge, high = 0, left = Golden * edge, right = (1 - Golden) * edge;
        (double atLeft, double atRight) = edge < 0 ? (LogBound(left), LogBound(right)) : (0, 0);
        for (int step = 0; step < 30 && edge < 0; step++)
        {
            if (atLeft < atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = LogBound(left = high - (Golden * (high - low)));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = LogBound(right = low + (Golden * (high - low)));
            }
        }

        return atRight < 0 ? new(transform(right).Point, right, Math.Exp(atRight)) : new(0, 0, 1);
    }
}

/// <summary>Where a tail's line lies.</summary>
/// <param name="Shift">The point s of the bound, 0 or less.</param>
/// <param name="Parameter">The parameter that gave it.</param>
/// <param name="Bound">The bound on the tail. At later times it falls at least as exp(shift · time).</param>
internal readonly record struct Saddle(double Shift, double Parameter, double Bound);
