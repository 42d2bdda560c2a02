using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Massey's expansion (2.2) of the queue's law under rates that change slowly.</summary>
internal static class SlowChange
{
    private static CertifiedFormula Compiled =>
        field ??= new(SlowChangeForms.Probability, [SlowChangeForms.Load, SlowChangeForms.Drift, SlowChangeForms.Count]);

    public static Estimate Probability(RatePiece arrival, RatePiece service, double time, int count)
    {
        double serviceRate = service.At(time);
        if (serviceRate <= service.Error)
        {
            throw new NotComputableException($"The slow-change law needs a service rate above 0, and at t = {Require.Show(time)} it is 0.");
        }

        // By Markov's inequality, a polynomial of degree n has a slope of at most 2n²/length times its size.
        static double SlopeError(RatePiece piece) =>
            piece.IsConstant ? 0 : 2 * Math.Pow(RateResolver.Degree, 2) * piece.Error / (piece.End - piece.Start);
        double load = arrival.At(time) / serviceRate;
        double loadError = (arrival.Error + load * service.Error) / serviceRate + Estimate.Epsilon * load;
        double drift = (arrival.Curve.Derivative().At(time) - load * service.Curve.Derivative().At(time)) / serviceRate / serviceRate;
        double driftError =
            (SlopeError(arrival) + load * SlopeError(service)) / serviceRate / serviceRate + 8 * Estimate.Epsilon * Math.Abs(drift);
        double value = Law(load, drift, count);
        double moved = Math.Abs(Law(load + loadError, drift, count) - value) + Math.Abs(Law(load, drift + driftError, count) - value);
        double error = Margins.FirstOrder * (moved + Compiled.Tolerance * Math.Abs(value));
        return new Estimate(value, error, "slow-change expansion").AsProbability();
    }

    // At a load of 0 the form has a removable singularity.
    private static double Law(double load, double drift, double count) => Compiled.Evaluate(Math.Max(load, 1e-300), drift, count).Value;
}
