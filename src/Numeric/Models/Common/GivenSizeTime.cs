namespace PsSymbolic.Numeric;

/// <summary>
/// The sojourn time of a job that needs a given service time, under a scheduler that preempts. The series count from the end of that
/// service. A job that meets very many others has a time far narrower than it is long, and they count from just before its bulk.
/// </summary>
internal abstract class GivenSizeTime(LaplaceExponent exponent, double service, Accuracy accuracy) : QueueTime(exponent, accuracy)
{
    private const double Deviations = 10, LogNegligible = -50;

    internal sealed override double Least => service;

    private protected double Service => service;

    /// <summary>About how many other jobs each add a part of their size to this one's time.</summary>
    private protected virtual double JobsMet => ArrivalRate * service;

    private protected override bool HasCostlyAtoms =>
        Law.EachAtom().Skip(4).FirstOrDefault() is { Weight: > 0 } fifth && fifth.Position < service;

    private protected sealed override double Origin => Bulk.Origin;

    private BulkStart Bulk => field ??= JobsMet > 400 ? FindBulk() : new(service, service);

    internal sealed override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        // Just after an atom, a tiny job that came and went adds the size law's own density.
        bool hasLayer = Law.Density(0) > 0 && Exponent.Oscillations.Detail < service / 1000;
        double layer = hasLayer ? ListedAtom(time, cancellation).Value * ArrivalRate * time : 0;
        return layer > 0 && double.IsInfinity(Law.Density(0))
            ? Estimate.Exact(double.PositiveInfinity)
            : base.ComputeDensity(time, cancellation).Widened(layer > 0 && !Coincide(time, service) ? layer * Law.Density(0) : 0);
    }

    /// <summary>E exp(−s(T − <paramref name="origin"/>)) for a real s above 0, or a bound on it.</summary>
    private protected abstract double Transform(double s, double origin);

    private protected override Estimate Near(Curve curve, double time, Goal goal) => time < Bulk.Earliest
        ? new(curve == Curve.Tail ? 1 : 0, curve == Curve.Tail ? 1e-20 : 1e-18 / (Bulk.Earliest - Origin), "Chernoff's bound")
        : base.Near(curve, time, goal);

    /// <summary>The lattice of a line, counted from the origin.</summary>
    private protected TimeLattice? LatticeFromOrigin(TailLine line, double cut) =>
        LatticeOf(line, cut) is { } lattice && LatticeFold.Fraction(Origin, lattice.Step, service) == 0 ? lattice : null;

    // For any s > 0, P(T ≤ t) is at most E exp(−s(T − t)). The s taken here is the best one ten deviations below the mean.
    private BulkStart FindBulk()
    {
        double mean = ComputeMoment(1, default).Value, deviation = Math.Sqrt(ComputeVariance(default).Value);
        if (!double.IsNormal(deviation))
        {
            return new(service, service);
        }

        double start = mean + (LogNegligible - Math.Log(Transform(Deviations / deviation, mean))) * deviation / Deviations;
        double step = Kinks.SpacingOf(Law, Math.Min(service, 2 * Law.Greatest), deviation) is { } spacing && spacing < deviation
            ? spacing
            : 0;
        double delay = start - Deviations * deviation - service;
        return delay > 0 ? new(service + delay - (step > 0 ? delay % step : 0), start) : new(service, service);
    }

    /// <summary>The origin, and a later time before which the job still has no chance worth counting of having left.</summary>
    private sealed record BulkStart(double Origin, double Earliest);
}
