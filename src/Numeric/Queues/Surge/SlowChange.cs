namespace PsSymbolic.Numeric;

/// <summary>Massey's expansion (2.2) of the queue's law under rates that change slowly.</summary>
internal static class SlowChange
{
    public static Estimate Probability(RatePiece arrival, RatePiece service, double time, int count)
    {
        double serviceRate = service.At(time);
        if (serviceRate <= service.Error)
        {
            throw new NotComputableException($"The slow-change law needs a service rate above 0, and at t = {Require.Show(time)} it is 0.");
        }

        // By Markov's inequality, a polynomial of degree n has a slope of at most 2n²/length times its size.
        static double SlopeError(RatePiece piece) => piece.IsConstant ? 0 : 512 * piece.Error / (piece.End - piece.Start);
        double load = arrival.At(time) / serviceRate, loadError = (arrival.Error + load * service.Error) / serviceRate + Estimate.Epsilon * load;
        double drift = (arrival.Curve.Derivative().At(time) - load * service.Curve.Derivative().At(time)) / serviceRate / serviceRate;
        double driftError = (SlopeError(arrival) + load * SlopeError(service)) / serviceRate / serviceRate + 8 * Estimate.Epsilon * Math.Abs(drift);
        double value = Law(load, drift, count);
        double error = 2 * (Math.Abs(Law(load + loadError, drift, count) - value) + Math.Abs(Law(load, drift + driftError, count) - value));
        return new Estimate(value, error + 8 * Estimate.Epsilon * Math.Abs(value), "slow-change expansion").AsProbability();
    }

    private static double Law(double load, double drift, double count) =>
        (1 - load) * Math.Pow(load, count)
        + drift * (Math.Pow(load, count) / ((1 - load) * (1 - load)) - (count == 0 ? 0 : count * (count + 1) / 2 * Math.Pow(load, count - 1)));
}
