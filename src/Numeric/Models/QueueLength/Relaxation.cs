namespace PsSymbolic.Numeric;

/// <summary>
/// The least value of ψ on the negative axis. It is the singularity of the busy period's transform nearest the origin, so the queue
/// forgets its start, and the busy period's tail falls, at the rate −ψ there.
/// </summary>
/// <param name="Point">Where ψ is least.</param>
/// <param name="Rate">Minus that least value; 0 for a heavy tail.</param>
/// <param name="Precision">The relative error of the rate.</param>
internal readonly record struct Relaxation(double Point, double Rate, double Precision)
{
    /// <summary>The relaxation of a queue whose load is below 1.</summary>
    public static Relaxation Of(LaplaceExponent exponent)
    {
        JobSizes law = exponent.ServiceTimes;
        if (law.Abscissa >= 0)
        {
            return default;
        }

        // The busy period's transform converges at ψ(q) while ψ still rises. Where β overflows or diverges, the test fails too.
        double point = Edge.LeftOfZero(q => exponent.Slope(law.Transform(q)).Real > 0, law.Abscissa, exponent.Idle / law.Mean / 64);
        TransformValue transform = law.Transform(point);
        double rate = -exponent.At(point, transform).Real;
        double terms = exponent.ArrivalRate * Math.Min(transform.Complement.Magnitude, transform.Remainder.Magnitude);
        double precision = 4 * exponent.IdlePrecision + 4 * law.Precision * (1 - point * law.Mean) * (1 + terms / rate);
        return new Relaxation(point, rate, precision + 2 * Estimate.Epsilon * exponent.Slope(transform).Real * -point / rate);
    }

    /// <summary>
    /// A bound on the chance that a queue started with <paramref name="initial"/> jobs has not met a stationary one by this time.
    /// They meet once the work of both is done, and exp(−q · work − tψ(q)) is a martingale until then.
    /// </summary>
    public static double Unsettled(LaplaceExponent exponent, int initial, double time)
    {
        if (exponent.Load >= 1 || Of(exponent) is not (double point, > 0 and double rate, _))
        {
            return 1;
        }

        double startingWork = initial * Math.Log(exponent.ServiceTimes.Transform(point).Value.Real);
        return Math.Exp(startingWork - rate * time) * (1 - point / rate) is < 1 and double bound ? bound : 1;
    }
}
