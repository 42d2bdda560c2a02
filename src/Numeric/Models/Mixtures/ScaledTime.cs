namespace PsSymbolic.Numeric;

/// <summary>A time in another unit.</summary>
internal sealed class ScaledTime(TimeDistribution time, double unit) : TimeDistribution(time.Accuracy)
{
    public override bool MayHaveInfiniteMoments => time.MayHaveInfiniteMoments;

    internal override double Least => time.Least / unit;

    internal override double Scale => time.Scale / unit;

    internal override double Defect => time.Defect;

    internal override double Blur => time.Blur;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        Scaled(time.ComputeMoment(order, cancellation), order);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => Scaled(time.ComputeVariance(cancellation), 2);

    internal override Estimate ComputeTail(double at, Goal goal) => time.ComputeTail(Unscaled(at), goal);

    internal override Estimate ComputeDensity(double at, CancellationToken cancellation) =>
        time.ComputeDensity(Unscaled(at), cancellation) * unit;

    internal override Estimate ComputeAtom(double at, CancellationToken cancellation) => time.ComputeAtom(Unscaled(at), cancellation);

    internal override double? AtomBetween(double from, double to)
    {
        // A slowdown's atoms lie at whole numbers, which the division may miss by its rounding.
        double atom = time.AtomBetween(from * unit, to * unit) / unit ?? from;
        atom = Coincide(atom, Math.Round(atom)) ? Math.Round(atom) : atom;
        return atom > from && atom < to ? atom : null;
    }

    private double Unscaled(double at) => Math.Max(time.Least, at * unit);

    // A moment in the old unit that has underflowed would pass for a small one.
    private Estimate Scaled(Estimate moment, int order) =>
        double.IsInfinity(moment.Value) ? moment
        : Math.Pow(unit, order) is > 1e-280 and < 1e280 and var power ? moment / Estimate.Rounded(power, order * Estimate.Epsilon)
        : throw new LimitExceededException(
            $"The moment of order {order} in a unit of {Require.Show(unit)} is past the limit of double precision. Ask for a lower order.");
}
