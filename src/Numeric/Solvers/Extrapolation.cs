namespace PsSymbolic.Numeric;

/// <summary>Reaches a point where a function is hard to compute, such as a jump, from one side where it is smooth.</summary>
internal static class Extrapolation
{
    /// <summary>
    /// f(<paramref name="target"/>) from up to <paramref name="count"/> samples at <paramref name="first"/> and on in
    /// steps of <paramref name="step"/>, by the polynomial whose degree gives the least error.
    /// </summary>
    public static Estimate To(double target, Func<double, Estimate> f, double first, double step, int count = 8)
    {
        double x = (target - first) / step;
        var samples = new Estimate[count];
        Estimate best = default;
        double previous = 0, change = double.PositiveInfinity;
        for (int n = 0; n < count; n++)
        {
            samples[n] = f(first + n * step);
            double value = 0, noise = 0;
            for (int i = 0; i <= n; i++)
            {
                double weight = 1;
                for (int j = 0; j <= n; j++)
                {
                    weight *= j == i ? 1 : (x - j) / (i - j);
                }

                value += weight * samples[i].Value;
                noise += Math.Abs(weight) * samples[i].Error;
            }

            // One small change can be luck, so the one before counts too.
            double latest = n == 0 ? double.PositiveInfinity : Math.Abs(value - previous);
            double error = noise + 2 * latest + change / 4;
            if (n == 0 || error < best.Error)
            {
                best = samples[0] with { Value = value, Error = error };
            }

            (previous, change) = (value, latest);
        }

        return best;
    }
}
