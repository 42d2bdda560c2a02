namespace PsSymbolic.Numeric;

/// <summary>Reaches a point where a function is hard to compute, such as a jump, from one side where it is smooth.</summary>
internal static class Extrapolation
{
    /// <summary>The error over the last change of degree, which covers it if each degree takes a third off.</summary>
    private const double ErrorPerChange = 2;

    /// <summary>One small change can be luck, so this share of the one before counts too.</summary>
    private const double EarlierShare = 0.25;

    /// <summary>
    /// f(<paramref name="target"/>) from up to <paramref name="count"/> samples at <paramref name="first"/> and on in
    /// steps of <paramref name="step"/>, by the polynomial whose degree gives the least error.
    /// </summary>
    public static Estimate To(double target, Func<double, Estimate> f, double first, double step, int count = 8) =>
        To(target, f, [.. Enumerable.Range(0, count).Select(n => first + n * step)]);

    /// <summary>The same from samples at given points, the nearest first.</summary>
    public static Estimate To(double target, Func<double, Estimate> f, double[] points)
    {
        var samples = new Estimate[points.Length];
        Estimate best = default;
        double previous = 0, change = double.PositiveInfinity;
        for (int n = 0; n < points.Length; n++)
        {
            samples[n] = f(points[n]);
            double value = 0, noise = 0;
            for (int i = 0; i <= n; i++)
            {
                double weight = 1;
                for (int j = 0; j <= n; j++)
                {
                    weight *= j == i ? 1 : (target - points[j]) / (points[i] - points[j]);
                }

                value += weight * samples[i].Value;
                noise += Math.Abs(weight) * samples[i].Error;
            }

            double latest = n == 0 ? double.PositiveInfinity : Math.Abs(value - previous);
            double error = noise + ErrorPerChange * latest + EarlierShare * change;
            if (n == 0 || error < best.Error)
            {
                best = samples[0] with { Value = value, Error = error };
            }

            (previous, change) = (value, latest);
        }

        return best;
    }
}
