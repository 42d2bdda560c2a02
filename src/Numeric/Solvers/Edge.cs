namespace PsSymbolic.Numeric;

/// <summary>Finds how far left of 0 a condition holds, such as the convergence of a transform.</summary>
internal static class Edge
{
    /// <summary>The least point found at which the condition holds, or 0.</summary>
    /// <param name="holds">True on an interval that ends at 0, and false before it.</param>
    /// <param name="floor">A point from which down it surely fails; it may be 0 or −∞.</param>
    /// <param name="step">A fair first step.</param>
    /// <param name="resolution">How close to the edge is close enough, if less than all digits will do.</param>
    public static double LeftOfZero(Func<double, bool> holds, double floor, double step, double resolution = 0)
    {
        double inside = 0, outside = Math.Max(floor, -step);
        while (outside > floor && holds(outside))
        {
            (inside, outside) = (outside, Math.Max(floor, 2 * outside));
        }

        return 0 - Bisection.Narrow(distance => !holds(-distance), 0 - inside, -outside, resolution).Low;
    }
}
