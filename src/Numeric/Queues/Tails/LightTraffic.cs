namespace PsSymbolic.Numeric;

/// <summary>
/// A tail at a very light load, from the same tail at heavier ones. Just past a jump it needs one more job than just before, and is less
/// by about the load, which costs an inversion as many digits. But if it needs k other jobs, tail/λᵏ is analytic in λ.
/// </summary>
internal static class LightTraffic
{
    // The range of the chance of one more job at the first sample: an inversion has digits to spare, and the curve is nearly straight.
    private const double Lightest = 2e-3, Heaviest = 0.02;

    /// <summary>How many other jobs, each adding at most <paramref name="most"/>, take a job past a time.</summary>
    public static double JobsNeeded(double time, double service, double most) => 1 + LatticeFold.Steps(time, most, service);

    /// <summary>The better of <paramref name="tail"/> and its extrapolation, if the traffic is light enough for one.</summary>
    /// <param name="tail">The tail as it was found directly.</param>
    /// <param name="relative">The relative error to stay under.</param>
    /// <param name="chance">About the chance of meeting one more job.</param>
    /// <param name="jobs">The number of other jobs that the tail needs.</param>
    /// <param name="atRate">The tail when the arrival rate is so many times as high.</param>
    public static Estimate Improve(Estimate tail, double relative, double chance, double jobs, Func<double, Estimate> atRate)
    {
        if (tail.Error <= relative * tail.Value || jobs < 1 || chance > Heaviest / 2)
        {
            return tail;
        }

        // Squares crowd toward the target, and so hardly magnify the errors.
        double first = Math.Clamp(10 * tail.Error / (relative * Math.Abs(tail.Value) + 1e-300), Lightest / chance, Heaviest / chance);
        double[] factors = [.. Enumerable.Range(1, 7).Select(i => i * i * first)];
        Estimate extrapolated = Extrapolation.To(
            1,
            factor =>
            {
                Estimate heavier = atRate(factor);
                double scale = Math.Pow(factor, -jobs);
                return new Estimate(heavier.Value * scale, heavier.Error * scale + 1e-300, "extrapolation in the load");
            },
            factors);
        return Estimate.Better(tail, extrapolated);
    }
}
